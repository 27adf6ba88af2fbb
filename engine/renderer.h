#pragma once

#include <memory>

#include "calibration/profile.h"
#include "core/video_frame.h"
#include "engine/scene.h"
#include "engine/screen.h"

namespace limen {

/// Draws scenes on a screen. Gamma is inverted and dither added in the shaders; the desktop's gamma table is never set.
class Renderer {
 public:
  /// How many patch images can be held at once.
  static constexpr int kPatchImages = 2;

  Renderer(const Screen& screen, const DisplayProfile& profile, Dither dither);
  ~Renderer();

  /// Linear gun outputs, in three channels.
  void set_patch(int image, const Image& guns);
  void set_frame(const VideoFrame& frame, const FrameRendering& rendering);

  /// Once a scene has been drawn, drawing it again allocates nothing and reads no file.
  void draw(const Scene& scene);
  /// The pixels that a label will cover.
  Size measure(const Label& label);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace limen
