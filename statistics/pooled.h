#pragma once

#include <string_view>

#include "statistics/statistics.h"

namespace limen {

/// By condition, then by observer. An estimate that does not exist is missing.
using EstimateGrid = std::vector<std::vector<Interval>>;

/// With only the first `observers`.
EstimateGrid first_observers(EstimateGrid grid, int observers);

/// One quantity for each observer, and over all of them.
struct Pooled {
  /// Missing where an observer lacks an estimate that it needs.
  std::vector<Interval> by_observer;
  /// For observers in general: Student's interval across them, or with one observer their own.
  Interval overall;
  /// For these observers alone, from their own intervals.
  Interval within;
  int observers = 0;
  /// Where there is a posterior: the chance that the quantity is above 0, before any change of scale.
  double probability = kMissing;
  std::vector<double> probabilities;
  /// How many of the observers have only a bound.
  int censored = 0;

  /// After a monotonic change of scale.
  template <typename Function>
  Pooled mapped(Function f) && {
    for (Interval& own : by_observer) own = own.mapped(f);
    overall = overall.mapped(f);
    within = within.mapped(f);
    return std::move(*this);
  }

  static Pooled mean_of(std::vector<Interval> by_observer);
  /// Pooled on the logarithm of the size, as thresholds and their ratios are.
  static Pooled geometric_mean_of(const std::vector<Interval>& by_observer);
};

/// The ratio of two independent estimates of one sign.
Interval ratio_of(const Interval& numerator, const Interval& denominator);

/// Each observer's estimate in one condition over theirs in another, or less it.
Pooled pooled_ratio(const std::vector<Interval>& numerators, const std::vector<Interval>& denominators);
Pooled pooled_difference(const std::vector<Interval>& first, const std::vector<Interval>& second);

}  // namespace limen
