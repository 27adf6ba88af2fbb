#pragma once

#include <functional>
#include <memory>
#include <string_view>

struct wl_display;
struct wl_event_queue;
struct wl_interface;
struct wl_registry;

namespace limen {

/// An object of the compositor's, released with its owner.
template <typename Object>
using WaylandObject = std::unique_ptr<Object, void (*)(Object*)>;

/// A listener's entry for an event that is of no interest.
inline constexpr auto kIgnoreEvent = [](auto... /*arguments*/) {};

/// A queue of events from the compositor. What is bound through it is heard only in its own calls, so that it can
/// share SDL's connection.
class WaylandConnection {
 public:
  /// One of the compositor's services. One that has gone has only its number.
  struct Global {
    std::uint32_t number;
    std::string_view interface;
    std::uint32_t version;
  };

  /// `on_global` hears of each as it comes and goes, from the first call below.
  WaylandConnection(wl_display* display, std::function<void(const Global&)> on_global);

  template <typename Object>
  Object* bind(const Global& global, const wl_interface& interface, std::uint32_t highest_version) {
    return static_cast<Object*>(bind_any(global, interface, highest_version));
  }

  /// Takes over the events of an object that was made through another queue, before it can have had any.
  void adopt(void* object);

  /// Hears the events that have been read already.
  void dispatch();
  /// Hears the answers to every request so far.
  void round_trip();
  /// Waits for more events, and hears them. False when the time ran out, or the compositor has gone.
  bool await_events(double timeout_s);

 private:
  void* bind_any(const Global& global, const wl_interface& interface, std::uint32_t highest_version);

  wl_display* display_;
  std::function<void(const Global&)> on_global_;
  WaylandObject<wl_event_queue> queue_;
  WaylandObject<wl_registry> registry_;
};

}  // namespace limen
