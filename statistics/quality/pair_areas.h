#pragma once

#include <vector>

#include "core/numbers.h"

// The analysis of Krasula, Fliegel, Le Callet and Klíma (QoMEX 2016), which needs no mapping.
namespace limen {

/// The area under a ROC curve: the probability that a positive case lies above a negative case. A tie counts as a half.
class RocArea {
 public:
  RocArea() = default;
  RocArea(const std::vector<double>& positives, const std::vector<double>& negatives);

  /// The area is missing if there are no positive cases or no negative cases.
  double value() const { return value_; }
  /// The p-value of DeLong's two-sided test against the area of another metric on the same cases.
  double p_value(const RocArea& other) const;

 private:
  double value_ = kMissing;
  /// DeLong's placement values: for each case, the proportion of the cases of the other class that lie below it.
  std::vector<float> positive_placements_;
  std::vector<float> negative_placements_;
};

struct PairAreas {
  RocArea different_similar;
  RocArea better_worse;
  /// Among the pairs that differ, the proportion in which the metric prefers the better stimulus.
  double c0 = kMissing;
  /// The 95th percentile of the metric's difference in similar pairs.
  double threshold = kMissing;
};

/// For each pair, `outcomes` holds 1 if people found the first stimulus better, -1 if they found the second better, and
/// 0 if they could not tell. `differences` holds how much better the metric finds the first. A pair whose difference is
/// missing is left out.
PairAreas pair_areas(const std::vector<int>& outcomes, const std::vector<double>& differences);

}  // namespace limen
