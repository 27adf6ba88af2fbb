#pragma once

#include <vector>

#include "core/numbers.h"

// The analysis of Krasula, Fliegel, Le Callet and Klíma (QoMEX 2016), which needs no mapping.
namespace limen {

/// The area under a ROC curve: how often a positive lies above a negative, with ties as a half.
class RocArea {
 public:
  RocArea() = default;
  RocArea(const std::vector<double>& positives, const std::vector<double>& negatives);

  /// Missing when either kind is absent.
  double value() const { return value_; }
  /// DeLong's two-sided test against the area of another metric on the same cases.
  double p_value(const RocArea& other) const;

 private:
  double value_ = kMissing;
  /// The share of the other kind that each case is on the right side of.
  std::vector<float> of_positives_;
  std::vector<float> of_negatives_;
};

struct PairAreas {
  RocArea different_similar;
  RocArea better_worse;
  /// The share of the pairs that differ in which the metric prefers the better.
  double c0 = kMissing;
  /// The 95th percentile of the metric's difference in similar pairs.
  double threshold = kMissing;
};

/// For each pair, `outcomes` has 1 where people found the first better, -1 where the second, and 0 where they could not
/// tell. `differences` has how much better the metric finds the first; a missing one leaves its pair out.
PairAreas pair_areas(const std::vector<int>& outcomes, const std::vector<double>& differences);

}  // namespace limen
