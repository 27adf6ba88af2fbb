#pragma once

#include <memory>

#include "stimuli/media/frames/clip.h"
#include "stimuli/media/frames/hints.h"

namespace limen {

/// Opens a picture or a video, as a local file and nothing else, and decodes its first frame: PNG with libpng, TIFF
/// with libtiff, and the rest with FFmpeg. Refuses a file that is truncated, too large or HDR. With `known`, the info
/// from an earlier opening, the file is not scanned for its length again.
std::unique_ptr<Clip> open_media_file(const std::string& path, const MediaHints& hints,
                                      const ClipInfo* known = nullptr);

}  // namespace limen
