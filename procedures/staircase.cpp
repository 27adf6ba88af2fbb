#include "procedures/staircase.h"

#include <algorithm>

#include "core/limits.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

constexpr double kPositionTolerance = 1e-9;

}  // namespace

Parameters Staircase::parameters() {
  return LevelRange::parameters() +
         Parameters{
             Parameter::number(
                 "start", {}, "level",
                 "The starting level. By default it is one seventh of the range away from the easiest level.")
                 .within(-1e9, 1e9),
             Parameter::integer(
                 "max_trials", 200, "",
                 "The maximum number of trials in a track. A track that reaches it is ended and flagged.")
                 .within(1, limits::kTrackTrials),
             Parameter::integer("limit_hits", 3, "",
                                "The number of consecutive attempts to step beyond min_level or max_level that end a "
                                "track with no threshold.")
                 .within(1, limits::kTrackTrials),
             Parameter::number("limit_luck", 0.001, "",
                               "At the hardest level, limit_hits ends a track only when the probability of doing as "
                               "well by guessing is at most this value.")
                 .above(0, 1)
                 .formerly(1),
         };
}

Staircase::Staircase(const Settings& settings, const TrackContext& context)
    : range_(LevelRange::from(settings, context.higher_is_easier)),
      level_(settings.number_or("start", range_.level(range_.top() - (range_.top() - range_.bottom()) / 7))),
      position_(range_.axis.position(level_)),
      max_trials_(settings.integer("max_trials")),
      allowed_hits_(settings.integer("limit_hits")),
      guess_(context.guess),
      luck_(settings.number("limit_luck")) {
  range_.require_inside(level_, settings.place("start"));
}

void Staircase::count_trial(bool correct) {
  count_trial();
  ++answers_here_;
  correct_here_ += static_cast<int>(correct);
}

bool Staircase::could_be_luck() const {
  return answers_here_ > 0 && binomial_tail(correct_here_, answers_here_, guess_) > luck_;
}

void Staircase::step(double change) {
  const double wanted = position_ + change;
  const double reached = std::clamp(wanted, range_.bottom(), range_.top());
  const bool held = std::abs(reached - wanted) > kPositionTolerance;
  hits_ = held && std::abs(reached - position_) <= kPositionTolerance ? hits_ + 1 : 0;
  result_.touched_limit = result_.touched_limit || held;
  if (hits_ == 0) answers_here_ = correct_here_ = 0;
  position_ = reached;
  level_ = range_.level(position_);
  if (hits_ >= allowed_hits_ && (change > 0 || !could_be_luck())) end_at_limit(change > 0);
}

void Staircase::converge(std::string rule, double position) {
  const bool at_top = position >= range_.top() - kPositionTolerance;
  if (at_top || position <= range_.bottom() + kPositionTolerance) return end_at_limit(at_top);
  result_.ending = std::move(rule);
  result_.converged = present(position);
  result_.level = present(position) ? range_.level(position) : kMissing;
}

void Staircase::enforce_max_trials(double estimated_position) {
  if (ended() || trials_ < max_trials_) return;
  converge("max_trials", estimated_position);
  result_.converged = false;
}

void Staircase::end_at_limit(bool at_top) {
  result_.ending = limit_ending(range_, at_top);
  result_.touched_limit = true;
}

std::string limit_ending(const LevelRange& range, bool at_top) {
  return at_top == range.axis.higher_is_easier() ? kMaxLevelEnding : kMinLevelEnding;
}

}  // namespace limen
