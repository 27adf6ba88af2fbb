#pragma once

#include <string_view>

#include "statistics/statistics.h"

namespace limen {

/// Estimates, indexed by condition and then by observer. An estimate that does not exist is missing.
using EstimateGrid = std::vector<std::vector<Interval>>;

/// The grid with only its first `observers` observers.
EstimateGrid first_observers(EstimateGrid grid, int observers);

/// The estimates of one quantity for each observer, and pooled over all the observers.
struct Pooled {
  /// An observer's value is missing if any estimate that it is computed from is missing.
  std::vector<Interval> by_observer;
  /// The estimate for the population of observers, with Student's interval across observers. With only one observer, it
  /// is that observer's own interval.
  Interval overall;
  /// The estimate for these particular observers, with an interval computed from their own intervals.
  Interval within;
  int observers = 0;
  /// The posterior probability that the quantity is above 0, before any change of scale. It is missing if the estimates
  /// do not come from a posterior.
  double probability = kMissing;
  std::vector<double> probabilities;
  /// The number of observers whose estimate is only a bound.
  int censored = 0;

  /// The estimates after a monotonic change of scale.
  template <typename Function>
  Pooled mapped(Function f) && {
    for (Interval& own : by_observer) own = own.mapped(f);
    overall = overall.mapped(f);
    within = within.mapped(f);
    return std::move(*this);
  }

  static Pooled mean_of(std::vector<Interval> by_observer);
  /// Pools the logarithms of the magnitudes, as is usual for thresholds and their ratios.
  static Pooled geometric_mean_of(const std::vector<Interval>& by_observer);
};

/// The ratio of two independent estimates that have the same sign.
Interval ratio_of(const Interval& numerator, const Interval& denominator);

/// Pools the ratio of each observer's estimates in two conditions.
Pooled pooled_ratio(const std::vector<Interval>& numerators, const std::vector<Interval>& denominators);
/// Pools each observer's estimate in the first condition minus the estimate in the second.
Pooled pooled_difference(const std::vector<Interval>& first, const std::vector<Interval>& second);

}  // namespace limen
