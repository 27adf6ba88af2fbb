#pragma once

#include "statistics/normal.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {

/// The priors on observers' parameters. A slope is a Weibull exponent, or the equivalent steepness in another family.
struct Priors {
  /// Most published slopes lie from 1 to 8.
  double slope = 3;
  // The standard deviations of the slope's natural logarithm: for the study, between observers, and between conditions.
  double slope_sd = 0.6;
  double slope_observer_sd = 0.25;
  double slope_condition_sd = 0.7;
  double lapse = 0.01;
  double guess = 0.05;
  // The standard deviations of the rates' log odds. Observers differ by half as much. A masker can move a criterion
  // far, so `guess_sd` is also the scale of the differences between conditions.
  double lapse_sd = 1;
  double guess_sd = 1.5;
  /// The standard deviation of log thresholds between observers and between conditions, which is a factor of 2.
  double threshold_sd = 0.7;
  /// The smallest standard deviation of one observer's log threshold in one condition, about the value that the other
  /// thresholds predict. It limits how far a threshold is shrunk toward that value.
  double threshold_own_sd = 0.2;

  /// On a signed scale, the slope is relative to the width of the range of levels, so its prior is twice as wide.
  double slope_sd_on(const ThresholdScale& scale) const { return scale.is_signed() ? 2 * slope_sd : slope_sd; }
};

/// A rate between 0 and `most`, parameterised by the log odds of rate / most.
struct BoundedRate {
  double most;

  double rate(double log_odds) const { return most / (1 + std::exp(-log_odds)); }
  double log_odds(double rate) const { return std::log(rate / (most - rate)); }
};

}  // namespace limen
