#include "engine/desktop/wayland_connection.h"

#include <wayland-client.h>

#include <algorithm>

#include "core/system/platform.h"

namespace limen {

WaylandConnection::WaylandConnection(wl_display* display, std::function<void(const Global&)> on_global)
    : display_(display),
      on_global_(std::move(on_global)),
      queue_(wl_display_create_queue(display), wl_event_queue_destroy),
      registry_(wl_display_get_registry(display), wl_registry_destroy) {
  static constexpr wl_registry_listener kListener{
      .global =
          [](void* self, wl_registry*, std::uint32_t number, const char* interface, std::uint32_t version) {
            static_cast<WaylandConnection*>(self)->on_global_({number, interface, version});
          },
      .global_remove = [](void* self, wl_registry*,
                          std::uint32_t number) { static_cast<WaylandConnection*>(self)->on_global_({number}); }};
  adopt(registry_.get());
  wl_registry_add_listener(registry_.get(), &kListener, this);
}

void* WaylandConnection::bind_any(const Global& global, const wl_interface& interface, std::uint32_t highest_version) {
  return wl_registry_bind(registry_.get(), global.number, &interface, std::min(global.version, highest_version));
}

void WaylandConnection::adopt(void* object) { wl_proxy_set_queue(static_cast<wl_proxy*>(object), queue_.get()); }

void WaylandConnection::dispatch() { wl_display_dispatch_queue_pending(display_, queue_.get()); }
void WaylandConnection::round_trip() { wl_display_roundtrip_queue(display_, queue_.get()); }

bool WaylandConnection::await_events(double timeout_s) {
  if (wl_display_prepare_read_queue(display_, queue_.get()) == 0) {
    wl_display_flush(display_);
    if (timeout_s < 0 || !await_readable(wl_display_get_fd(display_), timeout_s)) {
      wl_display_cancel_read(display_);
      return false;
    }
    if (wl_display_read_events(display_) != 0) return false;
  }
  return wl_display_dispatch_queue_pending(display_, queue_.get()) >= 0;
}

}  // namespace limen
