#pragma once

#include <memory>

#include "stimuli/media/frames/clip.h"
#include "stimuli/media/frames/hints.h"

namespace limen {

/// As open_media_file(), for any format that FFmpeg decodes.
std::unique_ptr<Clip> open_with_ffmpeg(const std::string& path, const MediaHints& hints, const ClipInfo* known);

}  // namespace limen
