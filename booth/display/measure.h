#pragma once

#include "booth/display/metered_screen.h"

namespace limen {

struct MeasureRequest {
  MeterSetup setup;
  /// The table of readings. If it is there, unfinished, the measurement goes on.
  std::string path;
  int bits = 8;
  /// Levels above black, for each channel and for grey.
  int levels = 16;
  int repeats = 2;
};

/// Reads black, each channel, greys and some mixtures, in shuffled order, with white read again and again to show
/// drift. Each reading is synced to the file at once. Returns a summary.
Json measure_display(const MeasureRequest& request);

}  // namespace limen
