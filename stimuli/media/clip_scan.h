#pragma once

#include "stimuli/media/container.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

/// Reads every packet, without decoding, to find a clip's frames and its length. Refuses a file that is shorter than
/// it says, ends inside a frame, or has a header for frames of another size.
void scan_clip(Container& container, ClipInfo& info);

[[noreturn]] void refuse_change_of_size(const std::string& path, std::int64_t frame, Size from, Size to);

}  // namespace limen
