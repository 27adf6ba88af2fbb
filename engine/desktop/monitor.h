#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "calibration/monitor_id.h"
#include "core/image.h"

namespace limen {

/// A monitor that is switched on, as the desktop drives it.
struct Monitor {
  MonitorId id;
  /// In real pixels, as it stands: a monitor on its side is taller than it is wide.
  Size size;
  /// 0 when the desktop does not know.
  double refresh_hz = 0;
  /// Real pixels for each of the desktop's points.
  int scale = 1;
  /// How the desktop would resample a window on it, and the way out. Empty where pixels pass one for one.
  std::string resampling;
  /// A hash of its gamma table; empty where that cannot be read.
  std::string gamma_table;

  /// "DP-1 (U2720Q), 3840x2160 at 59.997 Hz".
  std::string describe() const;
};

/// Which monitor is wanted. With neither part, it is the first.
struct MonitorRequest {
  /// From --monitor.
  std::optional<int> number;
  MonitorId id;
  /// What names `id`, as the subject of a sentence: "the profile".
  std::string named_by;
  /// `number` may choose another monitor than `id`, with a warning.
  bool may_differ = false;
};

/// Its number in the list. Refuses when it is not there, or would be resampled.
int choose_monitor(const std::vector<Monitor>& monitors, const MonitorRequest& request);

/// How the monitor that was `before` has changed, as a clause; empty if it has not.
std::string monitor_change(const Monitor& before, const std::vector<Monitor>& monitors);

/// Refuses a monitor that has not the profile's size.
void require_resolution(Size pixels, Size profile_resolution);

/// Adds the model and the serial number that a monitor's EDID gives.
MonitorId identified_by_edid(std::string connector, std::span<const std::uint8_t> edid);

}  // namespace limen
