#pragma once

#include <cstdint>

#include "statistics/psychometric/maximum_likelihood.h"
#include "statistics/statistics.h"

namespace limen {

struct Bootstrap {
  /// The percentile interval of the samples' thresholds, widened if necessary to include the estimate.
  Interval threshold;
  /// The proportion of samples whose deviance is at least the deviance of the data. A small proportion means a poor
  /// fit.
  double p_deviance = kMissing;
};

/// The parametric bootstrap: draws new counts from the fit, at the same levels, and fits each sample (Wichmann and Hill
/// 2001). The threshold is at F = `f`. The random draws depend on the seed alone.
Bootstrap bootstrap_fit(const std::vector<Count>& counts, const FitModel& model, const Fit& fit, double f, int samples,
                        std::uint64_t seed);

}  // namespace limen
