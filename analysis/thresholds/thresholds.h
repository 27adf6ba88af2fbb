#pragma once

#include <optional>

#include "analysis/fits/maximum_likelihood.h"
#include "analysis/study.h"
#include "core/statistics.h"

namespace limen {

struct ThresholdOptions {
  /// By default a Weibull, or a normal where the levels can be negative.
  std::optional<Family> family;
  double lapse = 0.01;
  bool free_lapse = false;
  /// The threshold is where F is this.
  double f = 0.5;
};

/// One observer in one condition, over all their runs.
struct Cell {
  /// From the fit to all trials; for the method of limits, from the series.
  Interval threshold;
  std::vector<Count> counts;
  PsychometricFunction function;
  int trials = 0;

  /// The mean, on the procedure's scale, of the tracks that converged.
  double track_estimate = kMissing;
  int tracks = 0;
  int flagged_tracks = 0;
  double descending = kMissing;
  double ascending = kMissing;
  std::vector<std::string> flags;
};

struct ThresholdResults {
  NameIndex observers;
  /// By condition, then by observer. A cell with no trials was not run.
  std::vector<std::vector<Cell>> cells;
};

ThresholdResults estimate_thresholds(const Study& study, const ThresholdOptions& options);

}  // namespace limen
