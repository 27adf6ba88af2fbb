#pragma once

#include <vector>

#include "engine/desktop/monitor.h"

struct _XDisplay;  // NOLINT(bugprone-reserved-identifier): Xlib's name, whose header is kept out of this one.

namespace limen {

struct X11Monitor {
  Monitor monitor;
  /// Which X screen it shows, and what part of that.
  int screen = 0;
  Rect area;
  /// As xrandr names it.
  std::string output;
};

/// In SDL's order: the default screen's primary output, and then the others of each screen.
std::vector<X11Monitor> x11_monitors(_XDisplay* display);

}  // namespace limen
