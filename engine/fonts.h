#pragma once

#include <memory>
#include <string>

#include "core/image.h"

namespace limen {

/// Draws text. Each line is set in DejaVu Sans or, where that lacks its letters, in an installed font that has them.
/// Text of mixed directions is ordered by the Unicode bidirectional algorithm.
class Fonts {
 public:
  Fonts();
  ~Fonts();

  /// False when no one installed font has all the letters of some line of the text.
  bool can_draw(const std::string& text);
  /// How much of each pixel the text covers. `alignment` places the lines: 0 left, 0.5 centred, 1 right.
  Raster<std::uint8_t> draw(const std::string& text, int size_px, int wrap_px, double alignment);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace limen
