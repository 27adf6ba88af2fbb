#pragma once

#include "simulation/model.h"

namespace limen {

/// One condition of a population of Weibull observers.
struct WeibullCondition {
  /// The level at F = 0.5. 0 or infinity for a difference that is always seen, or never.
  double threshold;
  double slope;
  double lapse;
  double false_alarm = 0;
  double guessing = 0;
  /// How an observer's threshold strays in this condition alone, in octaves.
  double sd = 0;
};

/// Observers who detect with a Weibull's probability, and otherwise guess or see nothing.
class WeibullPopulation : public Model {
 public:
  /// `observer_sd` is how they differ in all their thresholds together, in octaves.
  WeibullPopulation(const Protocol& protocol, std::vector<WeibullCondition> conditions, double observer_sd)
      : protocol_(protocol), conditions_(std::move(conditions)), observer_sd_(observer_sd) {}

  std::unique_ptr<Observer> observer(std::uint64_t seed) const override;
  double truth(int condition) const override;
  double own_truth(int condition, std::uint64_t seed) const override;

 private:
  std::vector<WeibullCondition> conditions_of(std::uint64_t seed) const;

  const Protocol& protocol_;
  std::vector<WeibullCondition> conditions_;
  double observer_sd_;
};

/// Whether a level of a larger size is easier to see.
inline bool larger_is_easier(const Method& method) {
  // For negative levels, a larger size is a lower level.
  return method.track_context.higher_is_easier == (method.recipe.range.max_level > 0);
}

}  // namespace limen
