#pragma once

#include "core/video_frame.h"
#include "stimuli/media/ffmpeg.h"

namespace limen {

/// Planar frames are shared; packed, palette and grey ones are copied into planes. Anything transparent is laid over
/// mid grey, and `had_transparency` is then set.
VideoFrame import_frame(AvFrame frame, const FrameCoding& coding, bool& had_transparency);

}  // namespace limen
