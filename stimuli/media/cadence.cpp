#include "stimuli/media/cadence.h"

#include <algorithm>
#include <cmath>

namespace limen {
namespace {

constexpr double kMostSpeedChange = 0.002;
/// Containers round their timestamps to this.
constexpr double kTimestampS = 1e-3;
/// Decides every exact tie, as between 24 frames/s and 60 Hz, the same way.
constexpr double kTie = 1e-6;

}  // namespace

Cadence::Cadence(double frame_rate_hz, double refresh_hz)
    : frame_rate_hz_(frame_rate_hz), refreshes_per_s_(refresh_hz) {
  if (frame_rate_hz <= 0) return;
  const double locked_hz = frame_rate_hz * std::max(1.0, std::round(refresh_hz / frame_rate_hz));
  even_ = std::abs(refresh_hz / locked_hz - 1) < kMostSpeedChange;
  if (even_) refreshes_per_s_ = locked_hz;
}

std::int64_t Cadence::refresh_of(double time_s) const {
  if (frame_rate_hz_ > 0) {
    const double exact_s = std::round(time_s * frame_rate_hz_) / frame_rate_hz_;
    if (std::abs(time_s - exact_s) <= kTimestampS) time_s = exact_s;
  }
  return std::llround(time_s * refreshes_per_s_ + kTie);
}

int Cadence::shortest_hold() const {
  return frame_rate_hz_ > 0 ? std::max(1, static_cast<int>(refreshes_per_s_ / frame_rate_hz_ + kTie)) : 1;
}

}  // namespace limen
