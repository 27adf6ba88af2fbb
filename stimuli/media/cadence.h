#pragma once

#include <cstdint>

namespace limen {

/// Which refresh each frame of a clip belongs to: the nearest to its time. A clip whose frames are within 0.2% of a
/// whole number of refreshes gives each exactly that, so 29.97 frames/s never slip on 60 Hz, and play 0.1% fast.
class Cadence {
 public:
  /// A rate of 0 is a still's.
  Cadence(double frame_rate_hz, double refresh_hz);

  /// Both are counted from the clip's start.
  std::int64_t refresh_of(double time_s) const;
  double time_s(std::int64_t refresh) const { return static_cast<double>(refresh) / refreshes_per_s_; }
  /// Every frame is held equally long.
  bool is_even() const { return even_; }
  /// In refreshes, and at least 1.
  int shortest_hold() const;

 private:
  double frame_rate_hz_;
  /// For each second of the clip.
  double refreshes_per_s_;
  bool even_ = true;
};

}  // namespace limen
