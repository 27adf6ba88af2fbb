#pragma once

#include "stimuli/media/frames/clip.h"
#include "vision/adapted_scene.h"

namespace limen {

/// A display, and the distance that it is seen from.
struct DisplayAtDistance {
  DisplayProfile profile;
  Geometry geometry;

  /// One sentence.
  std::string description() const;
};

/// A still picture as a protocol would show it by default, pixel for pixel.
struct ShownPicture {
  FrameRendering rendering;
  /// 8, or 16 for a file that has more.
  int bits;
  /// Linear channel outputs.
  SharedImage light;

  /// Refuses a video. `path` names it.
  static ShownPicture of(const ClipInfo& info, const VideoFrame& frame, const std::string& path,
                         const DisplayProfile& profile);
  AdaptedScene seen_on(const DisplayAtDistance& display) const {
    return {light, ViewingConditions::of_picture(display.profile, display.geometry, *light)};
  }
};

}  // namespace limen
