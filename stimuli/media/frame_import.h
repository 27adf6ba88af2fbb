#pragma once

#include "stimuli/media/decoder.h"
#include "stimuli/media/ffmpeg.h"

namespace limen {

/// How a decoded frame's codes stand for colours: by the hints, else by its tags, else by a guess that is added to
/// `info.notes`. Sets `info.primaries`. Refuses HDR.
FrameCoding coding_of(const AVFrame& frame, const MediaHints& hints, const std::string& path, ClipInfo& info);

/// Planar frames are shared; packed, palette and grey ones are copied into planes. Anything transparent is laid over
/// mid grey, and `had_transparency` is then set.
VideoFrame import_frame(AvFrame frame, const FrameCoding& coding, bool& had_transparency);

}  // namespace limen
