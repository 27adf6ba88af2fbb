#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/motion.h"
#include "engine/encoder.h"
#include "engine/packed_patch.h"
#include "engine/scene.h"

namespace limen {

/// A patch and its motion, as the graphics driver holds them. Movie::light_at() is the plain twin of what it draws.
class PatchSlot {
 public:
  void set(const Image& guns, const Motion& motion);
  /// `on_surround` says that the view's area holds the dithered `surround` already, and nothing else.
  void draw(const PatchView& view, Vector3 surround, bool on_surround, std::uint32_t dither_seed, int target_height,
            Encoder& encoder);

 private:
  /// Sprites, with the frame of them that was drawn last.
  struct Marks {
    Marks(std::shared_ptr<const Sprites> source, Size size);
    void move_to(double new_time_s);

    std::shared_ptr<const Sprites> sprites;
    Image cover;
    std::vector<Rect> boxes;
    Texture texture;
    RectList list;
    /// Their boxes cost less to shade than the patch. Decided once, since a change can make a driver compile anew.
    bool are_sparse = false;
    double time_s = kMissing;
  };

  /// One of these two.
  std::optional<Texture> still_;
  std::optional<PackedPatch> moving_;
  std::optional<Marks> marks_;
  /// Chooses the variant of shaders/moving_patch.frag.
  std::string defines_;
};

}  // namespace limen
