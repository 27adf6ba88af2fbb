#pragma once

#include "prediction/fit/threshold_data.h"
#include "statistics/statistics.h"

namespace limen {

struct ModelFitOptions {
  VisionModel start;
  std::vector<const ModelTerm*> terms;
  /// The group whose gain is the model's own; otherwise that is the mean of the groups' gains.
  std::optional<int> anchor;
  /// Of the cross-validation; 0 for none.
  int folds = 5;
  std::uint64_t seed = 1;
};

struct FittedTerm {
  const ModelTerm* term;
  /// It has no ends where the term had no effect.
  Interval interval;
  bool has_effect = false;
  /// Its interval is narrower than its size.
  bool is_determined = false;
  /// The term, or the gains, that it can be traded against; empty if there is none.
  std::string trades_against;
};

struct ModelFit {
  VisionModel model;
  std::vector<FittedTerm> terms;
  /// By group: the natural logarithm of its gain over the model's.
  std::vector<double> log_gains;
  /// By threshold: the natural logarithm of the model's over the measured one, with the group's gain. The held-out one
  /// comes from a fit without that stimulus, and may be missing.
  std::vector<double> log_errors;
  std::vector<double> held_out_log_errors;
  /// By stimulus, at the model's own gain.
  std::vector<double> model_levels;
  /// By stimulus: 1 where a gain lowers its threshold, and -1 where it raises it.
  std::vector<double> directions;
  bool converged = false;
  bool met_colour = false;
};

/// Weighted least squares on log thresholds. docs/visibility.md has the method.
ModelFit fit_model(const ThresholdData& data, const ModelFitOptions& options);

}  // namespace limen
