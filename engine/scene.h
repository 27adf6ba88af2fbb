#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/image.h"
#include "core/matrix.h"

namespace limen {

enum class Dither {
  kTemporal,  ///< Fresh for each pixel, channel, patch and frame. Between sprites, the surround shows with its own
              ///< dither.
  kStatic,    ///< The same in every frame of a trial.
  kOff,
};

/// What fills the screen behind everything else.
struct Surround {
  /// Linear channel outputs, dithered like a patch so that the two meet with no seam; or drives, sent as they are.
  Vector3 colour;
  bool is_drive = false;

  bool operator==(const Surround&) const = default;
};

/// One of the images given to Renderer::set_patch(), pixel for pixel.
struct PatchView {
  int image = 0;
  Rect area;
  /// Blends the patch with the surround, in linear light.
  double envelope = 1;
  /// From the patch's onset.
  double time_s = 0;
};

/// One of the frames given to Renderer::set_frame(), pixel for pixel.
struct FrameView {
  int slot = 0;
  Rect area;
};

/// A flat shape. Its colour is a drive.
struct Box {
  Rect area;
  Vector3 colour;
  float corner_px = 0;
  /// 0 fills it.
  float outline_px = 0;
};

struct Label {
  enum class Align { kLeft, kCentre, kRight };

  std::string text;
  /// Where it is aligned to, and the middle of its height.
  int x = 0;
  int y = 0;
  int size_px = 20;
  Vector3 colour;
  Align align = Align::kCentre;
  /// Longer lines are wrapped. 0 is no limit.
  int wrap_px = 0;
};

/// Everything on the screen in one frame, drawn in this order.
struct Scene {
  Surround surround;
  std::vector<PatchView> patches;
  std::vector<FrameView> frames;
  std::vector<Box> boxes;
  std::vector<Label> labels;

  /// With `frame_index`, this decides the dither, so that a frame can be drawn again exactly.
  std::uint64_t dither_seed = 0;
  int frame_index = 0;
};

}  // namespace limen
