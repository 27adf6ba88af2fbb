#pragma once

#include <string>

#include "core/json.h"

namespace limen {

/// What tells one monitor from another. Each part is empty where it is not known.
struct MonitorId {
  /// The desktop's name for its socket, such as "DP-1".
  std::string connector;
  std::string model;
  std::string serial;

  bool operator==(const MonitorId&) const = default;
  bool known() const { return !connector.empty(); }
  /// A serial number follows a monitor to another socket. Without one, two of a model differ only in their sockets.
  bool matches(const MonitorId& other) const;
  /// "DP-1 (U2720Q, serial 4711)".
  std::string describe() const;

  /// Null for one that is not known.
  Json to_json() const;
  static MonitorId from_json(const Json& json);
};

}  // namespace limen
