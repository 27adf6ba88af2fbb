#pragma once

#include <string>
#include <string_view>

#include "core/video_frame.h"

namespace limen {

/// The EXIF orientation, 1 to 8, of a JPEG, PNG or WebP file; 1, upright, when it has none.
int exif_orientation(std::string_view file_bytes);

/// The EXIF orientation, from the nine 32-bit numbers of a video's display matrix. Refuses a turn by other than right
/// angles.
int orientation_of_display_matrix(const std::uint8_t* matrix, const std::string& path);

/// What upright() does for an orientation other than 1.
std::string orientation_note(int orientation);

/// The frame as it should be seen.
VideoFrame upright(const VideoFrame& frame, int orientation);

}  // namespace limen
