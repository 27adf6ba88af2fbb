#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/screen.h"
#include "engine/timing/refresh_measurement.h"

namespace limen {

/// The arrival of a frame on the screen.
struct Flip {
  double time_s = 0;
  /// Counted from the start of the clock.
  std::int64_t refresh = 0;
  /// False when the system says that it never showed the frame.
  bool shown = true;
};

inline constexpr std::string_view kVariableRefreshWarning =
    "The display has a variable refresh rate (FreeSync, G-Sync or adaptive sync): a frame that is slow to draw is "
    "shown late by a part of a refresh, and the luminance can change with the rate. Turn it off.";

/// Counts the monitor's refreshes, and puts frames up at them. Without vsync it paces them by the time of day instead,
/// so that durations still hold.
class FrameClock {
 public:
  /// Times swaps of the screen filled with `drive`. An unpaced clock never waits, and counts each flip as on time.
  FrameClock(Screen& screen, double drive, bool paced = true);

  const RefreshMeasurement& measurement() const { return measurement_; }
  /// Refuses, showing the measurements, unless the swaps are synced.
  void require_synced() const;
  double refresh_hz() const { return refresh_hz_; }
  /// The monitor waits for a frame that is late, in place of showing the last one again.
  bool has_variable_refresh() const { return variable_; }
  /// Where the times of flips come from: the system's name for its presentation times, or kSwapClock.
  std::string_view name() const { return trusts_system_ ? chain_.clock_name() : kSwapClock; }

  const Flip& last() const { return last_; }
  /// The first refresh that a frame drawn now could be in time for.
  std::int64_t next_refresh() const;
  /// The most refreshes that may pass between two flips of a timed run, for the count to stay exact.
  int longest_hold() const;
  /// Shows what was drawn at the refresh `due`, or at the first after it that is still to come, and waits for that.
  /// Without `due`, at the next.
  Flip flip(std::optional<std::int64_t> due = std::nullopt);

 private:
  Flip present();
  Flip present_grey();
  void choose_clock();
  RefreshMeasurement measure(int swaps);
  bool refresh_follows_late_frames();

  Screen& screen_;
  SwapChain& chain_;
  bool paced_;
  bool trusts_system_ = false;
  RefreshMeasurement measurement_;
  double refresh_hz_ = 0;
  bool variable_ = false;
  Flip last_;
  /// When the last frame was to be swapped.
  double swap_s_ = 0;
  /// How far recent flips have fallen behind their count, in refreshes.
  double lag_ = 0;
};

}  // namespace limen
