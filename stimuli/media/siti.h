#pragma once

#include "core/numbers.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

/// SI and TI, in their classic form: the largest, over the frames, of the standard deviation of the Sobel-filtered
/// luma, and of the luma's change from the frame before. Both are in full-range 8-bit codes.
struct PerceptualInformation {
  double spatial = kMissing;
  /// Missing for a still.
  double temporal = kMissing;
  /// How many frames were measured, if not all; otherwise 0.
  int cut_at_frames = 0;
};

/// By FFmpeg's siti filter, over the frames from the start that `most_pixels` pay for, and two at least.
PerceptualInformation measure_siti(Clip& clip, double most_pixels);

}  // namespace limen
