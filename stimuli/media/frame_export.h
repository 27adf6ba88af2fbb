#pragma once

#include "core/video_frame.h"
#include "stimuli/media/ffmpeg.h"

namespace limen {

/// With the margins that FFmpeg's scaler and filters read and write.
AvFrame blank_frame(Size size, AVPixelFormat format);

/// A copy of the codes, for FFmpeg to work on, with the frame's index as its time. R'G'B' goes as 4:4:4 Y'CbCr, whose
/// planes are treated each alone. As RGB it would pass through a matrix.
AvFrame export_frame(const VideoFrame& frame);
/// Copies a frame's codes into a frame that export_frame() made from one like it.
void copy_codes(const VideoFrame& frame, AVFrame& copy);

}  // namespace limen
