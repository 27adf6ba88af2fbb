#pragma once

#include <optional>
#include <vector>

#include "engine/desktop/wayland_connection.h"

struct wl_keyboard;
struct wl_pointer;
struct wl_seat;

namespace limen {

/// Listens to the keyboard and the pointer beside SDL, which does not pass on the times of their events.
class WaylandPresses {
 public:
  explicit WaylandPresses(wl_display* display);

  /// The time of the oldest press that has not been taken, in milliseconds.
  std::optional<std::uint32_t> take(bool of_key);
  void forget();

 private:
  void listen_to_seat(const WaylandConnection::Global& global);
  void listen_to_keyboard();
  void listen_to_pointer();

  WaylandConnection connection_;
  WaylandObject<wl_seat> seat_;
  WaylandObject<wl_keyboard> keyboard_;
  WaylandObject<wl_pointer> pointer_;
  std::vector<std::uint32_t> keys_ms_;
  std::vector<std::uint32_t> buttons_ms_;
};

}  // namespace limen
