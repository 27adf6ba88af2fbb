#pragma once

#include "statistics/pooled.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {

/// The thresholds of a study, for each observer and for the population, whichever method estimated them.
class ThresholdEstimates {
 public:
  struct Weight {
    int condition;
    double weight;
  };
  using Weights = std::vector<Weight>;

  explicit ThresholdEstimates(const ThresholdScale& scale) : scale_(scale) {}
  virtual ~ThresholdEstimates() = default;

  /// A weighted sum of an observer's thresholds, as positions on the scale.
  virtual Pooled combined(const Weights& weights) const = 0;

  const ThresholdScale& scale() const { return scale_; }
  Pooled threshold(int condition) const {
    return combined({{condition, 1}}).mapped([&](double position) { return scale_.level(position); });
  }
  /// The ratio of two thresholds, or their difference on a signed scale. The result's `probability` is the probability
  /// that the first threshold is at the easier level.
  Pooled contrast(int condition, int against) const {
    return combined({{condition, 1}, {against, -1}}).mapped([&](double distance) { return scale_.contrast(distance); });
  }

 private:
  ThresholdScale scale_;
};

}  // namespace limen
