#include "procedures/threshold_schedule.h"

#include <optional>

namespace limen {

Slot draw_target(std::uint64_t seed, int index, int attempt) {
  Random random(seed, "target", (static_cast<std::uint64_t>(attempt) << 32) + index);
  return random.chance(0.5) ? Slot::kA : Slot::kB;
}

ThresholdSchedule::ThresholdSchedule(TrackRecipe recipe, Options options)
    : recipe_(std::move(recipe)), options_(options) {
  choose_next(0);
}

void ThresholdSchedule::choose_next(int index) {
  next_.reset();
  if (open_.empty()) {
    if (++repeat_ == options_.repeats) return;
    for (int condition = 0; condition < options_.conditions; ++condition) open_.push_back({condition, 0, nullptr});
    Random(options_.seed, "blocks", repeat_).shuffle(open_);
  }
  Random random(options_.seed, "interleave", index);
  chosen_ = options_.blocked ? open_.size() - 1 : random.below(open_.size());
  OpenTrack& open = open_[chosen_];
  const int track = repeat_ * options_.conditions + open.condition;
  if (!open.track) open.track = recipe_.start(Random(options_.seed, "track", track));
  next_ = {index, open.condition, repeat_, track, open.track->next_level().value(), random.chance(options_.catch_rate)};
}

std::optional<FinishedTrack> ThresholdSchedule::record(bool correct) {
  const ThresholdTrial trial = next_.value();
  OpenTrack& open = open_[chosen_];
  std::optional<FinishedTrack> finished;
  if (!trial.is_catch) {
    open.track->record(correct);
    ++open.trials;
  }
  if (!open.track->next_level()) {
    finished = {trial.track, trial.condition, trial.repeat, open.trials, open.track->estimate()};
    std::swap(open, open_.back());
    open_.pop_back();
  }
  choose_next(trial.index + 1);
  return finished;
}

double ThresholdSchedule::progress(int typical_trials) const {
  if (!next_) return 1;
  double left = (options_.repeats - 1.0 - repeat_) * options_.conditions;
  for (const OpenTrack& open : open_) left += 1 - std::min(0.95, static_cast<double>(open.trials) / typical_trials);
  return 1 - left / (options_.repeats * options_.conditions);
}

}  // namespace limen
