#include "engine/timing/frame_clock.h"

#include <SDL.h>

#include <algorithm>

#include "core/error.h"
#include "core/numbers.h"
#include "engine/desktop/gl.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

constexpr double kUnsyncedHz = 60;
constexpr int kWarmUpSwaps = 8;
constexpr int kSwaps = 60;
constexpr int kMostMeasurements = 5;
/// A frame that is swapped this share of a period after one refresh is safely past it, and early for the next.
constexpr double kPastRefresh = 0.15;
/// The share of the lag that is kept from flip to flip. An error in the measured rate then never adds up to a refresh,
/// while frames that keep coming over 5% too slowly, as they can where no refresh holds them to a grid, do.
constexpr double kLagKept = 0.9;

}  // namespace

FrameClock::FrameClock(Screen& screen, double drive, bool paced)
    : screen_(screen), chain_(screen.swap_chain()), paced_(paced) {
  const auto grey = static_cast<float>(drive);
  glBindFramebuffer(GL_FRAMEBUFFER, screen.framebuffer());
  glClearColor(grey, grey, grey, 1);
  choose_clock();
  for (int tries = 0; tries < kMostMeasurements && !measurement_.synced && !measurement_.runs_free; ++tries)
    measurement_ = measure(kSwaps);
  refresh_hz_ = measurement_.reported_hz > 0 ? measurement_.reported_hz : kUnsyncedHz;
  if (measurement_.synced) {
    refresh_hz_ = measurement_.measured_hz;
    variable_ = refresh_follows_late_frames();
  }
  last_ = present_grey();
}

Flip FrameClock::present() {
  const std::optional<double> system_s = screen_.swap();
  return {trusts_system_ && system_s ? *system_s : chain_.now_s(), 0, !trusts_system_ || system_s.has_value()};
}

Flip FrameClock::present_grey() {
  SDL_PumpEvents();
  glClear(GL_COLOR_BUFFER_BIT);
  return present();
}

// A driver may offer times and give zeros, or times on some other clock.
void FrameClock::choose_clock() {
  // The time of a refresh is that of its first line, which can be a moment after the news of it.
  constexpr double kAheadS = 0.002;
  int credible = 0;
  for (int swap = 0; swap < kWarmUpSwaps; ++swap) {
    SDL_PumpEvents();
    glClear(GL_COLOR_BUFFER_BIT);
    const double before_s = chain_.now_s();
    const double shown_s = screen_.swap().value_or(kMissing);
    credible += static_cast<int>(shown_s >= before_s && shown_s <= chain_.now_s() + kAheadS);
  }
  trusts_system_ = 2 * credible > kWarmUpSwaps;
}

RefreshMeasurement FrameClock::measure(int swaps) {
  std::vector<double> intervals_s;
  std::vector<double> unheld_s;
  for (Flip before = present_grey(); count_of(intervals_s) < swaps;) {
    const bool holds_back = intervals_s.size() % 2 == 1;
    if (holds_back) chain_.sleep_until(chain_.now_s() + RefreshMeasurement::kHeldBack * median(unheld_s));
    const Flip flip = present_grey();
    if (!flip.shown && !before.shown)
      refuse("the desktop does not show the window. Is the monitor asleep, or the screen locked?");
    intervals_s.push_back(flip.time_s - before.time_s);
    if (!holds_back) unheld_s.push_back(intervals_s.back());
    before = flip;
  }
  return RefreshMeasurement::from(intervals_s, screen_.monitor().refresh_hz);
}

// A frame that comes 1.3 periods after the last waits for the second refresh, unless the monitor waits for it.
bool FrameClock::refresh_follows_late_frames() {
  constexpr int kProbes = 7;
  std::vector<double> off_grid;
  for (int probe = 0; probe < kProbes; ++probe) {
    present_grey();
    const double before_s = present_grey().time_s;
    chain_.sleep_until(before_s + 1.3 / refresh_hz_);
    const double periods = (present_grey().time_s - before_s) * refresh_hz_;
    off_grid.push_back(std::abs(periods - std::round(periods)));
  }
  return median(off_grid) > 0.15;
}

void FrameClock::require_synced() const {
  if (measurement_.synced) return;
  refuse(
      "there is no vsync: swaps do not keep time with the monitor's refresh, so stimuli may tear and their timing is "
      "unsure.\n  {}.\n"
      "  Turn vsync on in the graphics driver, or pass --allow-unsynced, which is stamped in the journal and the "
      "report.",
      measurement_.describe());
}

std::int64_t FrameClock::next_refresh() const {
  const double passed = paced_ ? (chain_.now_s() - last_.time_s) * refresh_hz_ : 0;
  return last_.refresh + 1 + std::max<std::int64_t>(0, std::llround(std::floor(passed)));
}

int FrameClock::longest_hold() const { return variable_ ? 1 : std::max(1, nearest_int(refresh_hz_ / 4)); }

Flip FrameClock::flip(std::optional<std::int64_t> due) {
  const std::int64_t planned = std::max<std::int64_t>(1, due.value_or(0) - last_.refresh);
  const auto periods_s = [&](double periods) { return periods / refresh_hz_; };
  if (paced_ && !measurement_.synced) {
    swap_s_ = std::max(swap_s_ + periods_s(static_cast<double>(planned)), chain_.now_s());
    chain_.sleep_until(swap_s_);
  } else if (paced_ && planned > 1) {
    chain_.sleep_until(last_.time_s + periods_s(static_cast<double>(planned) - (variable_ ? 0 : 1 - kPastRefresh)));
  }
  Flip flip = present();
  const double passed = paced_ ? (flip.time_s - last_.time_s) * refresh_hz_ + lag_ : static_cast<double>(planned);
  // Without vsync a swap is never early, though it can take less time than the one before.
  const std::int64_t steps = std::max<std::int64_t>(measurement_.synced ? 1 : planned, std::llround(passed));
  lag_ = due && steps == planned ? kLagKept * std::max(-0.25, passed - static_cast<double>(steps)) : 0;
  flip.refresh = last_.refresh + steps;
  return last_ = flip;
}

}  // namespace limen
