#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "calibration/colorimetry.h"
#include "core/video_frame.h"
#include "stimuli/media/frames/colour_tags.h"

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
  /// Where frames do not come at one rate, the longest time between two. Otherwise 0.
  double longest_frame_s = 0;
  /// The clip's frame rate may differ from its reference's.
  bool keeps_own_rate = false;
  /// What a video states, and can lend.
  ColourTags tags;
  /// How its codes became colours, by aspect: "matrix" is "BT.709". Aspects that it has not are absent.
  std::map<std::string, std::string> treatment;

  bool has_variable_rate() const { return longest_frame_s > 0; }
};

/// A still picture or a video, read once from start to end.
class Clip {
 public:
  virtual ~Clip() = default;
  virtual const ClipInfo& info() const = 0;
  /// The next frame, or nothing after the last. Throws InputError when the file is damaged.
  virtual std::optional<VideoFrame> next() = 0;

  /// The first frame of a clip that has not been read from. Every clip has one.
  VideoFrame first_frame() { return next().value(); }
};

}  // namespace limen
