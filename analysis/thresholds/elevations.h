#pragma once

#include "analysis/thresholds/thresholds.h"

namespace limen {

/// One quantity for each observer, and over all of them.
struct Pooled {
  /// Missing where an observer lacks a threshold that it needs.
  std::vector<Interval> by_observer;
  /// For observers in general: Student's interval across them, or with one observer their own.
  Interval overall;
  /// For these observers alone, from their own intervals.
  Interval within;
  int observers = 0;

  static Pooled mean_of(std::vector<Interval> by_observer);
  /// Pooled on the logarithm of the size, as thresholds and their ratios are.
  static Pooled geometric_mean_of(const std::vector<Interval>& by_observer);
};

/// The ratio of two independent estimates of one sign.
Interval ratio_of(const Interval& numerator, const Interval& denominator);

/// Its overall interval is never narrower than the one within observers. A fit to few trials has a bias of a percent or
/// two, which cancels in an elevation but would put a narrow interval beside the true threshold.
Pooled pooled_threshold(const ThresholdResults& results, int condition);

/// Each observer's threshold in one condition over theirs in another.
Pooled pooled_ratio(const ThresholdResults& results, int condition, int baseline);

struct Elevation {
  int condition;
  int baseline;
  /// The threshold over the baseline's, for the same observer.
  Pooled ratio;
};

/// One for each condition that has a baseline.
std::vector<Elevation> estimate_elevations(const Design& design, const ThresholdResults& results);

/// A condition with both maskers, beside those with each alone.
struct Additivity {
  int both;
  int cr1;
  int cr2;
  Pooled observed;
  /// 1 plus the sum of the two effects, where an effect is an elevation less 1.
  Pooled predicted;
  /// Observed less predicted: 0 if the effects add.
  Pooled excess;
};

std::vector<Additivity> estimate_additivity(const Design& design, const ThresholdResults& results);

}  // namespace limen
