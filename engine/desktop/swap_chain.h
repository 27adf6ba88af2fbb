#pragma once

#include <optional>
#include <string_view>

#include "core/system/clock.h"

namespace limen {

/// The name of the clock where the system gives no presentation times: the moment at which a swap returned.
inline constexpr std::string_view kSwapClock = "swap";
/// The name of the clock under Wayland without presentation times: the time at which the compositor said that it had
/// used the frame.
inline constexpr std::string_view kFrameCallbackClock = "wl_surface.frame";

/// The way from a finished drawing to the monitor, and the clock that times it. This one shows nothing, as suits a
/// buffer that stands in for a window.
class SwapChain {
 public:
  virtual ~SwapChain() = default;

  virtual double now_s() const { return steady_now_s(); }
  virtual void sleep_until(double time_s) { sleep_for_s(time_s - now_s()); }

  /// Shows what was drawn, and waits for that. Returns the system's time for it, on the clock of now_s(). Nothing when
  /// the system has no such times, or did not show the frame.
  virtual std::optional<double> present() { return std::nullopt; }
  /// Where those times come from.
  virtual std::string_view clock_name() const { return kSwapClock; }
};

}  // namespace limen
