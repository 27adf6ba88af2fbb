#pragma once

#include <cstdint>

#include "statistics/psychometric/maximum_likelihood.h"
#include "statistics/statistics.h"

namespace limen {

struct Bootstrap {
  /// Percentiles of the samples' thresholds, widened if need be to hold the estimate.
  Interval threshold;
  /// The share of samples whose deviance is at least the data's. A small one means a poor fit.
  double p_deviance = kMissing;
};

/// Draws new counts from the fit, at the same levels, and fits each again (Wichmann and Hill 2001). The threshold is
/// at F = `f`. The result depends on the seed alone.
Bootstrap bootstrap_fit(const std::vector<Count>& counts, const FitModel& model, const Fit& fit, double f, int samples,
                        std::uint64_t seed);

}  // namespace limen
