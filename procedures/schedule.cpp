#include "procedures/schedule.h"

#include <algorithm>

#include "core/limits.h"

namespace limen {
namespace {

using Sources = std::vector<std::vector<int>>;

std::vector<Trial> single_trials(const Sources& sources) {
  std::vector<Trial> trials;
  for (const std::vector<int>& source : sources) {
    for (const int condition : source) trials.push_back({.condition = condition});
  }
  std::ranges::sort(trials, {}, &Trial::condition);
  return trials;
}

Trial trial_of_all(const std::vector<int>& conditions, Trial trial = {}) {
  trial.condition = conditions.front();
  trial.others.assign(conditions.begin() + 1, conditions.end());
  return trial;
}

std::vector<Trial> source_trials(const Sources& sources) {
  std::vector<Trial> trials;
  trials.reserve(sources.size());
  for (const std::vector<int>& source : sources) trials.push_back(trial_of_all(source));
  return trials;
}

std::vector<Trial> source_order(const RatedItems& items, Random random) {
  std::vector<Trial> order = items.in_random_order(source_trials(items.sources), items.repeats, random);
  const std::vector<int> numbers = items.source_numbers();
  Random letters(random.seed(), "letters");
  for (Trial& trial : order) {
    std::vector<int> conditions = items.sources[numbers[trial.condition]];
    letters.shuffle(conditions);
    trial = trial_of_all(conditions, trial);
  }
  return order;
}

}  // namespace

std::vector<int> RatedItems::source_numbers() const {
  std::vector<int> numbers;
  for (int source = 0; source < count_of(sources); ++source) {
    numbers.resize(std::max(count_of(numbers), sources[source].back() + 1));
    for (const int condition : sources[source]) numbers[condition] = source;
  }
  return numbers;
}

std::vector<Trial> RatedItems::in_random_order(const std::vector<Trial>& trials, int times, Random random) const {
  const std::vector<int> numbers = source_numbers();
  std::vector<RatingItem> items;
  items.reserve(trials.size());
  for (const Trial& trial : trials) items.push_back({numbers[trial.condition], seconds_of(trial)});
  const double dummies =
      settings->declares("dummies") ? settings->number_or("dummies", std::min(5, count_of(items))) : 0;
  std::vector<Trial> order =
      draw_rating_order(items, {times, static_cast<int>(dummies), 60 * settings->number("sitting_minutes")}, random);
  for (Trial& placed : order) {
    const Trial& trial = trials[placed.condition];
    placed.condition = trial.condition;
    placed.others = trial.others;
  }
  return order;
}

const Schedule& each_condition() {
  static const Schedule schedule{1, limits::kConditions, single_trials, [](const RatedItems& items, Random random) {
                                   return items.in_random_order(single_trials(items.sources), items.repeats, random);
                                 }};
  return schedule;
}

const Schedule& each_source() {
  static const Schedule schedule{2, limits::kVersions, source_trials, source_order};
  return schedule;
}

}  // namespace limen
