#include "engine/desktop/wayland_outputs.h"

#include <wayland-client.h>
#include <xdg-output-unstable-v1.h>

#include <algorithm>

#include "core/encoding.h"
#include "core/error.h"
#include "core/text.h"

namespace limen {

struct WaylandOutputs::Output {
  static Output& of(void* data) { return *static_cast<Output*>(data); }
  void listen();
  void listen_for_layout(zxdg_output_manager_v1* manager);
  Monitor monitor() const;

  WaylandOutputs* owner;
  std::uint32_t number;
  WaylandObject<wl_output> output;
  WaylandObject<zxdg_output_v1> layout{nullptr, zxdg_output_v1_destroy};
  MonitorId id;
  Size mode;
  bool on_its_side = false;
  double refresh_hz = 0;
  int scale = 1;
  /// What it covers of the desktop.
  Size points;
  std::pair<int, int> corner;
};

void WaylandOutputs::Output::listen() {
  static constexpr wl_output_listener kListener{
      .geometry =
          [](void* data, wl_output*, int, int, int, int, int, const char*, const char* model, int transform) {
            of(data).id.model = lowercase(model) == "unknown" || !is_utf8(model) ? "" : trim(model);
            of(data).on_its_side = (transform & WL_OUTPUT_TRANSFORM_90) != 0;
          },
      .mode =
          [](void* data, wl_output*, std::uint32_t flags, int width, int height, int refresh_mhz) {
            if ((flags & WL_OUTPUT_MODE_CURRENT) == 0) return;
            of(data).mode = {width, height};
            of(data).refresh_hz = refresh_mhz / 1000.0;
          },
      .done = [](void* data, wl_output*) { of(data).owner->touched_ = true; },
      .scale = [](void* data, wl_output*, int factor) { of(data).scale = factor; }};
  wl_output_add_listener(output.get(), &kListener, this);
}

void WaylandOutputs::Output::listen_for_layout(zxdg_output_manager_v1* manager) {
  static constexpr zxdg_output_v1_listener kListener{
      .logical_position =
          [](void* data, zxdg_output_v1*, int x, int y) {
            of(data).corner = {x, y};
          },
      .logical_size =
          [](void* data, zxdg_output_v1*, int width, int height) {
            of(data).points = {width, height};
          },
      .done = kIgnoreEvent,
      .name = [](void* data, zxdg_output_v1*, const char* name) { of(data).id.connector = name; },
      .description = kIgnoreEvent};
  layout.reset(zxdg_output_manager_v1_get_xdg_output(manager, output.get()));
  zxdg_output_v1_add_listener(layout.get(), &kListener, this);
}

Monitor WaylandOutputs::Output::monitor() const {
  Monitor monitor{id, on_its_side ? Size{mode.height, mode.width} : mode, refresh_hz, scale};
  // Where GNOME does not scale the framebuffer, it gives the size in pixels as the size in points.
  const bool is_whole = points == monitor.size || Size{points.width * scale, points.height * scale} == monitor.size;
  if (!layout) {
    monitor.resampling = "this compositor does not say how it scales (it lacks xdg-output).\n  Use another, or X11.";
  } else if (!is_whole || monitor.size.width % scale != 0 || monitor.size.height % scale != 0) {
    monitor.resampling =
        fmt::format("the desktop scales its {}x{} pixels by {:.0f}%.\n  Set the scaling to 100%{}.", monitor.size.width,
                    monitor.size.height, 100.0 * monitor.size.width / std::max(1, points.width),
                    monitor.size.width % 2 == 0 && monitor.size.height % 2 == 0 ? " or 200%" : "");
  }
  return monitor;
}

WaylandOutputs::WaylandOutputs(wl_display* display)
    : connection_(display, [this](const WaylandConnection::Global& global) { notice(global); }),
      manager_(nullptr, zxdg_output_manager_v1_destroy) {}

WaylandOutputs::~WaylandOutputs() = default;

void WaylandOutputs::notice(const WaylandConnection::Global& global) {
  if (global.interface == wl_output_interface.name) {
    outputs_.push_back(
        {this, global.number, {connection_.bind<wl_output>(global, wl_output_interface, 2), wl_output_destroy}});
    outputs_.back().id.connector = fmt::format("output {}", global.number);
    outputs_.back().listen();
  } else if (global.interface == zxdg_output_manager_v1_interface.name) {
    manager_.reset(connection_.bind<zxdg_output_manager_v1>(global, zxdg_output_manager_v1_interface, 3));
  } else if (std::erase_if(outputs_, [&](const Output& output) { return output.number == global.number; }) > 0) {
    touched_ = true;
  }
  for (Output& output : outputs_) {
    if (manager_ && !output.layout) output.listen_for_layout(manager_.get());
  }
}

std::vector<Monitor> WaylandOutputs::monitors() {
  connection_.round_trip();
  connection_.round_trip();  // The first brings new outputs, and the second what is known of them.
  std::vector<Monitor> monitors;
  for (const Output& output : outputs_) monitors.push_back(output.monitor());
  return monitors;
}

std::pair<int, int> WaylandOutputs::corner_of(int monitor) const {
  return std::next(outputs_.begin(), monitor)->corner;
}

bool WaylandOutputs::were_touched() {
  connection_.await_events(0);
  return std::exchange(touched_, false);
}

}  // namespace limen
