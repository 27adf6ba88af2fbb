#pragma once

#include <memory>

#include "core/settings.h"
#include "stimuli/media/clip.h"

namespace limen {

/// What a file does not say about itself, or says wrongly.
struct MediaHints {
  std::string matrix = "auto";
  std::string range = "auto";
  std::string chroma_siting = "auto";
  /// For .yuv files.
  Size raw_size;
  std::string raw_format = "yuv420p";
  double raw_frame_rate_hz = 0;
  bool deinterlace = true;

  static Parameters parameters();
  static MediaHints from(const Settings& settings);
};

/// Opens a picture or a video through FFmpeg, as a local file and nothing else, and decodes its first frame. Refuses
/// a file that is truncated, too large or HDR. With `known`, the info from an earlier opening, the file is not scanned
/// for its length again.
std::unique_ptr<Clip> open_media_file(const std::string& path, const MediaHints& hints,
                                      const ClipInfo* known = nullptr);

}  // namespace limen
