#pragma once

#include "engine/renderer.h"

namespace limen::test {

/// The engine with no window.
struct Bench {
  Bench(const DisplayProfile& display, Size size, int bits = 8, Dither dither = Dither::kTemporal)
      : profile(display), screen(Screen::open_offscreen(size, bits)), renderer(*screen, display, dither) {}

  CodeImage draw(const Scene& scene) {
    renderer.draw(scene);
    return screen->read_back();
  }
  CodeImage show(const VideoFrame& frame, const FrameRendering& rendering = {}) {
    renderer.set_frame(frame, rendering);
    return draw({.frames = {{0, Rect::centred(screen->size().width / 2, screen->size().height / 2, frame.size())}}});
  }
  Vector3 guns(const CodeImage& codes, int x, int y) const {
    return profile.guns_from_drive((1.0 / ((1 << screen->bits()) - 1)) *
                                   Vector3(codes.at(x, y, 0), codes.at(x, y, 1), codes.at(x, y, 2)));
  }

  DisplayProfile profile;
  std::unique_ptr<Screen> screen;
  Renderer renderer;
};

}  // namespace limen::test
