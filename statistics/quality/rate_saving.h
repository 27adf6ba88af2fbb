#pragma once

#include <vector>

namespace limen {

struct RatePoint {
  double log_rate;
  /// A higher quality is better.
  double quality;
};

/// The Bjøntegaard delta rate: the mean, over the qualities that both curves reach, of the test's log rate minus the
/// anchor's log rate.
struct RateDelta {
  double log_ratio;
  double lowest_quality;
  double highest_quality;
};

/// Scores are noisy, so each curve is first made monotone: the best of the points at one rate is kept, and neighbours
/// that do not rise are averaged. Log rate is then interpolated against quality by monotone cubics (Fritsch and Butland
/// 1984). The whole result is missing if a curve is left with one point, or if the two curves have no qualities in
/// common.
RateDelta rate_delta(std::vector<RatePoint> anchor, std::vector<RatePoint> test);

}  // namespace limen
