#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/desktop/monitor.h"
#include "engine/desktop/swap_chain.h"

struct SDL_Window;
union SDL_Event;

namespace limen {

/// What SDL does not offer, from one window system.
class Desktop {
 public:
  virtual ~Desktop() = default;

  /// "X11", "Wayland" or "Xwayland".
  virtual std::string_view name() const = 0;
  virtual const char* sdl_driver() const = 0;
  /// False where a compositor may drop bits on the way to the monitor without saying so.
  virtual bool passes_ten_bits() const = 0;
  /// As they are now, in the order of SDL's numbers.
  virtual std::vector<Monitor> monitors() = 0;

  /// Takes the window, whose OpenGL context is current. The window must outlive this and the result.
  virtual std::unique_ptr<SwapChain> attach(SDL_Window* window) = 0;
  /// Empty if the window is on this monitor; otherwise how to put it there.
  virtual std::string misplacement(const MonitorId& monitor) = 0;
  /// SDL's index for one of monitors(). SDL's video must be running.
  virtual int sdl_display(int monitor) { return monitor; }
  /// The number or the place that SDL_SetWindowPosition() needs to centre a window of `points` on a monitor.
  virtual std::pair<int, int> window_position(int monitor, Size points) = 0;
  /// True if a monitor may have changed since the last call. It does not wait, and allocates nothing.
  virtual bool monitors_were_touched() = 0;

  /// Takes each of SDL's events, in order. For a press of a key or a mouse button, it returns the time that the
  /// system gave it, in milliseconds.
  virtual std::optional<std::uint32_t> press_time_ms(const SDL_Event& event) = 0;
  /// Called when SDL has no more presses to give.
  virtual void forget_presses() = 0;

  /// What to print if the display server dies and that ends the program on the spot.
  virtual void on_lost_display(const std::string& /*advice*/) {}
};

/// Each is null where there is none to connect to.
std::unique_ptr<Desktop> x11_desktop();
std::unique_ptr<Desktop> wayland_desktop();

/// The one that DISPLAY names, unless that is Xwayland and Wayland itself can be had. SDL_VIDEODRIVER overrules this.
/// Refuses where there is none.
std::unique_ptr<Desktop> find_desktop();

/// A timestamp in milliseconds, which wraps at 2^32, on the clock of `now_s`. Nothing if it cannot be on that clock, as
/// that of a remote X server is not.
std::optional<double> event_time_s(std::uint32_t time_ms, double now_s);

/// Swaps a window's buffers, with no times from the system.
std::unique_ptr<SwapChain> plain_swap_chain(SDL_Window* window);

}  // namespace limen
