#pragma once

#include "analysis/fits/maximum_likelihood.h"
#include "core/statistics.h"

namespace limen {

/// The fall in log-likelihood at the ends of the interval: half of chi-square's 95% point.
inline constexpr double kUsualFall = kZ95 * kZ95 / 2;
/// The same for staircases, found by simulating PEST tracks of 80 to 160 trials (docs/analysis.md has the coverage).
inline constexpr double kStaircaseFall = 2.4;

struct ProfileSearch {
  /// Where to look for the threshold, on u.
  double low_u;
  double high_u;
  /// Slopes are penalised by half the square of their logarithm's distance from this one's. The model bounds them.
  double usual_slope;
  /// The levels followed a staircase, which dwells where the answers happen to suit it.
  bool staircase;
};

/// The 95% interval of a threshold at F = `f`, from its profile likelihood. It always holds the fit's estimate.
///
/// This is the interval for adaptive tracks. Their trials crowd about the threshold, so they say little of the slope
/// and tend to overstate it; a bootstrap from such a fit runs narrow. A weak penalty on the slope, and for staircases a
/// lower cut than chi-square gives, bring the coverage to 95%.
Interval profile_interval(const std::vector<Count>& counts, const FitModel& model, const Fit& fit, double f,
                          const ProfileSearch& search);

}  // namespace limen
