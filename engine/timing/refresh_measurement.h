#pragma once

#include <string>
#include <vector>

namespace limen {

/// What a run of swaps says about the monitor's refresh.
struct RefreshMeasurement {
  /// Every second swap is held back by this share of a period. That changes no interval if the swaps are synced.
  static constexpr double kHeldBack = 0.35;

  int swaps = 0;
  double median_interval_ms = 0;
  /// The standard deviation of the intervals.
  double jitter_ms = 0;
  /// The share of intervals that are a whole number of periods, to a tenth of one.
  double steady_share = 0;
  /// By regression of the flips' times on their counts of refreshes, if they are synced; otherwise from the median.
  double measured_hz = 0;
  double reported_hz = 0;
  /// The swaps wait for the refresh.
  bool synced = false;
  /// Holding swaps back made their intervals longer, so it is no use to measure again.
  bool runs_free = false;

  /// The odd intervals are those that were held back.
  static RefreshMeasurement from(const std::vector<double>& intervals_s, double reported_hz);
  std::string describe() const;
};

}  // namespace limen
