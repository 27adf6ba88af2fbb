#include "procedures/joint/belief.h"

namespace limen {

QuestGrid::Asymptotes assumed_asymptotes(const TrackedCondition& condition) {
  // Where chance is not fixed by the task, some false alarms must not be taken for a low threshold.
  constexpr double kUsualFalseAlarms = 0.05;
  return {condition.settings->number_or("guess", condition.guess > 0 ? condition.guess : kUsualFalseAlarms),
          1 - condition.settings->number("lapse")};
}

LevelRange whole_range(const std::vector<TrackedCondition>& conditions) {
  std::vector<LevelRange> ranges;
  ranges.reserve(conditions.size());
  for (const TrackedCondition& condition : conditions) ranges.push_back(condition.recipe->range);
  return whole_range(ranges);
}

}  // namespace limen
