#pragma once

#include <vector>

#include "core/video_frame.h"
#include "engine/encoder.h"

namespace limen {

/// A picture, or the current frame of a clip, as the graphics driver holds it.
class FrameSlot {
 public:
  void set(const VideoFrame& frame, const FrameRendering& rendering, const Encoder& encoder);
  void draw(Rect area, std::uint32_t dither_seed, int target_height, Encoder& encoder) const;

 private:
  Texture first_plane_;
  /// Both subsampled planes, or else the second plane.
  Texture chroma_;
  Texture last_plane_;
  std::vector<std::uint8_t> chroma_bytes_;
  FrameCoding coding_;
  FrameRendering rendering_;
  bool has_table_ = false;
  TextureBuffer signal_table_;
};

}  // namespace limen
