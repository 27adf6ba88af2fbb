#pragma once

#include <memory>

#include "calibration/profile.h"
#include "core/motion.h"
#include "core/video_frame.h"
#include "engine/scene.h"
#include "engine/screen.h"

namespace limen {

/// Draws scenes on a screen. Gamma is inverted and dither added in the shaders; the desktop's gamma table is never set.
class Renderer {
 public:
  Renderer(const Screen& screen, const DisplayProfile& profile, Dither dither);
  ~Renderer();

  /// `guns` is the steady light: the linear outputs of the three channels. The motion's oscillations and sprites are
  /// added to it. Its footage is not drawn; the frames of that go to set_frame().
  void set_patch(int image, const Image& guns, const Motion& motion = {});
  /// Frees the images numbered `count` and above.
  void keep_patches(int count);
  /// Allocates nothing when the slot's last frame had the same size, coding and rendering.
  void set_frame(const VideoFrame& frame, const FrameRendering& rendering, int slot = 0);

  /// Once a scene has been drawn, drawing it again, at any time and envelope, allocates nothing and reads no file.
  void draw(const Scene& scene);
  /// The pixels that a label will cover.
  Size measure(const Label& label);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace limen
