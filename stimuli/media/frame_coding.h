#pragma once

#include "stimuli/media/ffmpeg.h"
#include "stimuli/media/frames/clip.h"
#include "stimuli/media/frames/hints.h"

namespace limen {

/// What a stream's format says about how far its tags can be trusted.
struct StreamFormat {
  AVCodecID codec = AV_CODEC_ID_NONE;
  bool is_y4m = false;
};

/// How a decoded frame's codes stand for colours: by the hints, else by its tags, else by the borrowed ones, else by a
/// guess. Sets the primaries, the tags and the treatment in `info`, and adds to its notes. Refuses HDR.
FrameCoding coding_of(const AVFrame& frame, StreamFormat format, const MediaHints& hints, const std::string& path,
                      ClipInfo& info);

}  // namespace limen
