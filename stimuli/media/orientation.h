#pragma once

#include <string_view>

#include "core/video_frame.h"

namespace limen {

/// The EXIF orientation, 1 to 8, of a JPEG, PNG or TIFF file; 1, upright, when it has none. FFmpeg reports it for
/// only some of these.
int exif_orientation(std::string_view file_bytes);

/// The frame as it should be seen.
VideoFrame upright(const VideoFrame& frame, int orientation);

}  // namespace limen
