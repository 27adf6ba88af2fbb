#pragma once

#include "statistics/normal.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {

/// What is assumed of observers before their answers are seen. Slopes are Weibull exponents, or the same steepness in
/// another family.
struct Priors {
  /// Most published slopes lie from 1 to 8.
  double slope = 3;
  // These are sds of the slope's natural logarithm: for the study, between observers, and between conditions.
  double slope_sd = 0.6;
  double slope_observer_sd = 0.25;
  double slope_condition_sd = 0.7;
  double lapse = 0.01;
  double guess = 0.05;
  // These are sds of log odds. Observers differ by half as much. A masker can move a criterion far, so `guess_sd` is
  // also the scale for how much conditions differ.
  double lapse_sd = 1;
  double guess_sd = 1.5;
  /// How much log thresholds differ between observers and between conditions: a factor of 2.
  double threshold_sd = 0.7;
  /// The least sd of one observer's log threshold in one condition, about what the others suggest. It limits how far a
  /// threshold is drawn toward them.
  double threshold_own_sd = 0.2;

  /// On a signed scale the slope goes by the width of the range, of which less is known.
  double slope_sd_on(const ThresholdScale& scale) const { return scale.is_signed() ? 2 * slope_sd : slope_sd; }
};

/// A rate from 0 to `most`, by the log odds of its share of that.
struct BoundedRate {
  double most;

  double rate(double log_odds) const { return most / (1 + std::exp(-log_odds)); }
  double log_odds(double rate) const { return std::log(rate / (most - rate)); }
};

}  // namespace limen
