#include "engine/timing/frame_clock.h"

#include <SDL.h>

#include <algorithm>

#include "core/clock.h"
#include "core/error.h"
#include "core/statistics.h"
#include "engine/gl.h"

namespace limen {
namespace {

constexpr double kUnsyncedHz = 60;

}  // namespace

RefreshMeasurement RefreshMeasurement::from(const std::vector<double>& intervals_s, double reported_hz) {
  const double median_s = median(intervals_s);
  const auto steady = [&](double interval_s) { return std::abs(interval_s / median_s - 1) < 0.1; };
  RefreshMeasurement result{
      count_of(intervals_s), 1000 * median_s, 1000 * standard_deviation(intervals_s),
      static_cast<double>(std::count_if(intervals_s.begin(), intervals_s.end(), steady)) / count_of(intervals_s),
      reported_hz};
  const double hz = result.measured_hz();
  const bool plausible = reported_hz > 0 ? std::abs(hz / reported_hz - 1) < 0.04 : hz > 23 && hz < 500;
  result.synced = plausible && result.steady_share >= 0.85;
  return result;
}

std::string RefreshMeasurement::describe() const {
  return fmt::format(
      "{} swaps took a median of {:.2f} ms ({:.1f} Hz), with a jitter of {:.2f} ms and {:.0f}% within a tenth of the "
      "median; the desktop reports {}",
      swaps, median_interval_ms, measured_hz(), jitter_ms, 100 * steady_share,
      reported_hz > 0 ? fmt::format("{:.0f} Hz", reported_hz) : "no refresh rate");
}

FrameClock::FrameClock(Screen& screen, double drive, int swaps, double most_s) : screen_(screen) {
  constexpr int kWarmUpSwaps = 6;
  const auto grey = static_cast<float>(drive);
  glBindFramebuffer(GL_FRAMEBUFFER, screen.framebuffer());
  glClearColor(grey, grey, grey, 1);
  std::vector<double> intervals_s;
  const double start_s = steady_now_s();
  double last_s = start_s;
  double shortest_s = kInfinity;
  for (int swap = -kWarmUpSwaps; swap < swaps && (swap < 10 || last_s - start_s < most_s); ++swap) {
    SDL_PumpEvents();
    if (swap > 0 && swap % 2 == 1) sleep_for_s(0.35 * shortest_s);
    glClear(GL_COLOR_BUFFER_BIT);
    screen.swap();
    const double interval_s = steady_now_s() - last_s;
    last_s += interval_s;
    if (swap < 0) continue;
    intervals_s.push_back(interval_s);
    shortest_s = std::min(shortest_s, interval_s);
  }
  measurement_ = RefreshMeasurement::from(intervals_s, screen.reported_refresh_hz());
  refresh_hz_ = measurement_.reported_hz > 0 ? measurement_.reported_hz : kUnsyncedHz;
  if (!measurement_.synced) return;
  // The mean of the steady intervals is far more exact than their median.
  std::erase_if(intervals_s, [&](double s) { return std::abs(1000 * s / measurement_.median_interval_ms - 1) >= 0.1; });
  refresh_hz_ = 1 / mean(intervals_s);
}

void FrameClock::require_synced() const {
  if (measurement_.synced) return;
  refuse(
      "there is no vsync: swaps do not wait for the monitor's refresh, so stimuli may tear and their timing is "
      "unsure.\n  {}.\n"
      "  Turn vsync on in the graphics driver, or pass --allow-unsynced, which is stamped in the journal and the "
      "report.",
      measurement_.describe());
}

double FrameClock::flip() {
  if (!measurement_.synced) {
    const double now_s = steady_now_s();
    due_s_ = std::max(due_s_ + 1 / refresh_hz_, now_s);
    sleep_for_s(due_s_ - now_s);
  }
  screen_.swap();
  return steady_now_s();
}

void FrameCounter::count(double flip_s) {
  if (frames_++ == 0) onset_s_ = last_s_ = flip_s;
  late_frames_ += static_cast<int>((flip_s - last_s_) * refresh_hz_ > 1.5);
  last_s_ = flip_s;
  next_index_ = std::max(next_index_, nearest_int(elapsed_s() * refresh_hz_)) + 1;
}

}  // namespace limen
