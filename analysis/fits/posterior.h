#pragma once

#include "analysis/fits/maximum_likelihood.h"
#include "core/statistics.h"

namespace limen {

struct ThresholdPrior {
  /// The threshold is uniform on u between these.
  double low_u;
  double high_u;
  /// The logarithm of the slope's size is normal about that of `slope`, inside the model's bounds.
  double slope;
  double log_slope_sd;
};

/// The central 95% of the threshold's posterior, at F = `f`, widened if need be to hold the fit's estimate.
///
/// This is the interval for data from adaptive tracks. A bootstrap at the levels that happened to be visited takes
/// them as fixed, and runs narrow; a posterior does not depend on how the levels were chosen or when a track stopped.
Interval posterior_interval(const std::vector<Count>& counts, const FitModel& model, const Fit& fit, double f,
                            const ThresholdPrior& prior);

}  // namespace limen
