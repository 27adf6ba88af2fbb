#include "procedures/interleaved_tracks.h"

#include <optional>

namespace limen {

InterleavedTracks::InterleavedTracks(std::vector<TrackedCondition> conditions, Options options)
    : conditions_(std::move(conditions)), options_(options) {
  choose_next(0);
}

void InterleavedTracks::choose_next(int index) {
  if (open_.empty()) {
    if (++repeat_ == options_.repeats) return;
    for (int condition = 0; condition < count_of(conditions_); ++condition) open_.push_back({condition, 0, nullptr});
    Random(options_.seed, "blocks", repeat_).shuffle(open_);
  }
  Random random(options_.seed, "interleave", index);
  chosen_ = options_.blocked ? open_.size() - 1 : random.below(open_.size());
  OpenTrack& open = open_[chosen_];
  const TrackedCondition& condition = conditions_[open.condition];
  const int track = repeat_ * count_of(conditions_) + open.condition;
  if (!open.track) open.track = condition.recipe->start(Random(options_.seed, "track", track));
  next_ = {.index = index,
           .condition = open.condition,
           .repeat = repeat_,
           .track = track,
           .level = open.track->next_level().value(),
           .is_catch = random.chance(condition.catch_rate.value_or(0))};
}

Trial InterleavedTracks::next(Attempt attempt) const {
  const TrackedCondition& condition = conditions_[next_.condition];
  Trial trial = next_;
  trial.attempt = attempt;
  trial.target = draw_target(options_.seed, trial.showing(), condition.targets);
  // A look that was cut short must tell nothing about the next one.
  if (attempt.interruptions > 0)
    trial.is_catch = Random(options_.seed, "catch again", trial.showing()).chance(condition.catch_rate.value_or(0));
  return trial;
}

std::optional<TrackRecord> InterleavedTracks::record(const TrialRecord& answered) {
  OpenTrack& open = open_[chosen_];
  if (present(answered.setting)) {
    open.track->record_setting(answered.setting);
  } else if (present(answered.asked_level) && !answered.is_catch) {
    open.track->record_at(answered.level, answered.correct);
  } else if (!answered.is_catch) {
    open.track->record(answered.correct);
  }
  open.trials += static_cast<int>(!answered.is_catch);
  std::optional<TrackRecord> ended;
  if (!open.track->next_level()) {
    ended = record_of(open);
    std::swap(open, open_.back());
    open_.pop_back();
  }
  choose_next(next_.index + 1);
  return ended;
}

TrackRecord InterleavedTracks::record_of(const OpenTrack& ended) const {
  Estimate estimate = ended.track->estimate();
  TrackRecord record{next_.track,
                     conditions_[ended.condition].name,
                     next_.repeat,
                     ended.trials,
                     estimate.level,
                     std::move(estimate.ending),
                     estimate.converged,
                     estimate.touched_limit,
                     {},
                     std::move(estimate.details)};
  for (const Series& series : estimate.series) record.series.push_back({series.ascending, series.level});
  return record;
}

bool InterleavedTracks::rests_before_next() const {
  return options_.break_every > 0 && next_.index % options_.break_every == 0;
}

double InterleavedTracks::progress() const {
  if (finished()) return 1;
  double left = (options_.repeats - 1.0 - repeat_) * count_of(conditions_);
  for (const OpenTrack& open : open_)
    left += 1 - std::min(0.95, static_cast<double>(open.trials) / conditions_[open.condition].typical_trials);
  return 1 - left / (options_.repeats * count_of(conditions_));
}

std::optional<Trial> InterleavedTracks::practice(int index, Attempt attempt) const {
  if (index >= options_.practice_trials) return std::nullopt;
  Trial trial{.index = index, .attempt = attempt, .practice = true, .track = 0};
  Random random(options_.seed, "practice", trial.showing());
  const double share = random.uniform();
  trial.condition = random.below(conditions_.size());
  const TrackedCondition& condition = conditions_[trial.condition];
  trial.target = condition.targets - 1 - static_cast<int>(share * condition.targets);
  trial.level = condition.recipe->range.easiest_level();
  trial.is_catch = condition.catch_rate.has_value() && share < 0.5;
  return trial;
}

}  // namespace limen
