#include "procedures/threshold_procedure.h"

namespace limen {

Trial ThresholdProcedure::next(Attempt attempt) const {
  const TrackedCondition& condition = conditions_[next_.condition];
  Trial trial = next_;
  trial.attempt = attempt;
  trial.target = draw_target(options_.seed, trial.showing(), condition.targets);
  // A look that was cut short must tell nothing about the next one.
  if (attempt.interruptions > 0)
    trial.is_catch = Random(options_.seed, "catch again", trial.showing()).chance(condition.catch_rate.value_or(0));
  return trial;
}

bool ThresholdProcedure::rests_before_next() const {
  return options_.break_every > 0 && next_.index % options_.break_every == 0;
}

std::optional<Trial> ThresholdProcedure::practice(int index, Attempt attempt) const {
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
