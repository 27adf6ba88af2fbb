#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/motion.h"
#include "engine/encoder.h"
#include "engine/scene.h"

namespace limen {

/// A patch and its motion, as the graphics driver holds them. Movie::light_at() is the plain twin of what it draws.
class PatchSlot {
 public:
  void set(const Image& guns, const Motion& motion);
  void draw(const PatchView& view, Vector3 surround, std::uint32_t dither_seed, int target_height, Encoder& encoder);

 private:
  /// Sprites, with the frame of them that was drawn last.
  struct Marks {
    std::shared_ptr<const Sprites> sprites;
    Image cover;
    std::vector<Rect> boxes;
    Texture texture;
    double time_s = kMissing;

    void move_to(double new_time_s);
  };

  void set_steady(const Image& guns, bool is_still);
  void set_oscillations(const std::vector<Oscillation>& oscillations, Size size);

  /// Chooses the variant of shaders/patch.frag.
  std::string defines_;
  /// One of these two: a steady light that is the same everywhere needs no texture, and saves a fetch for each pixel.
  std::optional<Texture> steady_;
  Vector3 uniform_steady_;
  /// Without their images, which `patterns_` holds.
  std::vector<Oscillation> oscillations_;
  std::optional<TextureArray> patterns_;
  std::optional<Marks> marks_;
};

}  // namespace limen
