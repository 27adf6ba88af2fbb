#pragma once

#include "core/numbers.h"
#include "stimuli/media/clip.h"

namespace limen {

/// SI and TI, in their classic form: the largest, over the frames, of the standard deviation of the Sobel-filtered
/// luma, and of the luma's change from the frame before. Both are in full-range 8-bit codes.
struct PerceptualInformation {
  double spatial = kMissing;
  /// Missing for a still.
  double temporal = kMissing;
};

/// By FFmpeg's siti filter, over up to `most_frames` frames from the start.
PerceptualInformation measure_siti(Clip& clip, int most_frames);

}  // namespace limen
