#pragma once

#include <optional>
#include <string>
#include <vector>

#include "calibration/colorimetry.h"
#include "core/video_frame.h"

namespace limen {

struct ClipInfo {
  Size size;
  bool is_still = true;
  double frame_rate_hz = 0;
  int frames = 1;
  double duration_s = 0;
  Primaries primaries = kBt709Primaries;
  /// What was guessed or changed on the way in.
  std::vector<std::string> notes;
};

/// A still picture or a video, read once from start to end.
class Clip {
 public:
  virtual ~Clip() = default;
  virtual const ClipInfo& info() const = 0;
  /// Nothing after the last frame. Throws InputError when the file is damaged.
  virtual std::optional<VideoFrame> next() = 0;

  /// For a clip that has not been read from. Every clip has one.
  VideoFrame first_frame() { return next().value(); }
};

}  // namespace limen
