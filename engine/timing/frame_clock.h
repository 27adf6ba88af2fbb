#pragma once

#include <string>
#include <vector>

#include "engine/screen.h"

namespace limen {

/// What a run of swaps says about the monitor's refresh.
struct RefreshMeasurement {
  int swaps = 0;
  double median_interval_ms = 0;
  /// The standard deviation of the intervals.
  double jitter_ms = 0;
  /// The share of intervals within a tenth of the median.
  double steady_share = 0;
  double reported_hz = 0;
  /// The swaps wait for the refresh.
  bool synced = false;

  /// Odd swaps were made to wait a little first. That changes no interval if the swaps are synced.
  static RefreshMeasurement from(const std::vector<double>& intervals_s, double reported_hz);
  double measured_hz() const { return 1000 / median_interval_ms; }
  std::string describe() const;
};

/// Paces the swaps: by the refresh, or without vsync by the clock, so that durations still hold.
class FrameClock {
 public:
  /// Times up to `swaps` swaps of the screen filled with `drive`, for at most `most_s`.
  FrameClock(Screen& screen, double drive, int swaps = 90, double most_s = 1.5);

  const RefreshMeasurement& measurement() const { return measurement_; }
  /// Refuses, showing the measurements, unless the swaps are synced.
  void require_synced() const;
  double refresh_hz() const { return refresh_hz_; }

  /// Shows what was drawn at the next refresh, and returns the time of that.
  double flip();

 private:
  Screen& screen_;
  RefreshMeasurement measurement_;
  double refresh_hz_;
  double due_s_ = 0;
};

/// Follows a timed run of frames. When a frame is late the count jumps ahead, so that the whole keeps its duration.
class FrameCounter {
 public:
  explicit FrameCounter(double refresh_hz) : refresh_hz_(refresh_hz) {}

  /// Takes the time of a flip.
  void count(double flip_s);
  /// The refresh, counted from the first, that the next flip is for.
  int next_index() const { return next_index_; }
  int frames() const { return frames_; }
  int late_frames() const { return late_frames_; }
  double onset_s() const { return onset_s_; }
  /// From the first flip to the latest.
  double elapsed_s() const { return last_s_ - onset_s_; }

 private:
  double refresh_hz_;
  double onset_s_ = 0;
  double last_s_ = 0;
  int next_index_ = 0;
  int frames_ = 0;
  int late_frames_ = 0;
};

}  // namespace limen
