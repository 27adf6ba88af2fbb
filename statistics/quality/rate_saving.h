#pragma once

#include <vector>

namespace limen {

struct RatePoint {
  double log_rate;
  /// Higher is better.
  double quality;
};

/// Bjøntegaard's delta: the mean, over the qualities that both curves reach, of the test's log rate less the anchor's.
struct RateDelta {
  double log_ratio;
  double lowest_quality;
  double highest_quality;
};

/// Scores are noisy, so each curve is first made to rise: of points at one rate the best is kept, and neighbours that
/// do not rise are averaged. Log rate is then interpolated against quality by monotone cubics (Fritsch and Butland
/// 1984). All is missing when a curve is left with one point, or the two have no qualities in common.
RateDelta rate_delta(std::vector<RatePoint> anchor, std::vector<RatePoint> test);

}  // namespace limen
