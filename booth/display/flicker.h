#pragma once

#include "booth/stage.h"

namespace limen {

struct FlickerRequest {
  DisplayProfile profile;
  WindowOptions window;
  std::string observer;
  std::string path;
  double mean_luminance_cd_m2 = 14.8;
  double distance_screen_heights = 6;
  double flicker_hz = 15;
  /// For each axis.
  int settings = 4;
  std::uint64_t seed = 1;
};

/// Heterochromatic flicker photometry: after a warning, the observer adds luminance to a flickering Cr1 or Cr2 patch
/// until the flicker is least. The file is saved after each setting. Returns what it holds.
Json find_isoluminance(FlickerRequest request);

}  // namespace limen
