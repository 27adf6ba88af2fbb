#pragma once

#include <list>
#include <utility>
#include <vector>

#include "engine/desktop/monitor.h"
#include "engine/desktop/wayland_connection.h"

struct zxdg_output_manager_v1;

namespace limen {

/// Follows a compositor's monitors.
class WaylandOutputs {
 public:
  explicit WaylandOutputs(wl_display* display);
  ~WaylandOutputs();

  std::vector<Monitor> monitors();
  /// The top left corner on the desktop of a monitor from the latest list.
  std::pair<int, int> corner_of(int monitor) const;
  /// True if any has changed since the last call.
  bool were_touched();

 private:
  struct Output;

  void notice(const WaylandConnection::Global& global);

  WaylandConnection connection_;
  WaylandObject<zxdg_output_manager_v1> manager_;
  std::list<Output> outputs_;
  bool touched_ = false;
};

}  // namespace limen
