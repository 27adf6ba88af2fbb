#pragma once

#include <vector>

#include "core/motion.h"
#include "engine/desktop/gl.h"

namespace limen {

/// The steady light and the oscillations of a patch that moves, in as few fetches as will hold them. A pixel is a row
/// of 32-bit words, four to a layer: three floats for the steady light, unless that is the same everywhere, and then a
/// word for each oscillation. That word holds the cosine and the sine in steps of 1/32767 of their peak, which is
/// about as fine as the dither of an 8-bit display.
class PackedPatch {
 public:
  PackedPatch(const Image& steady, std::vector<Oscillation> oscillations);

  int steady_words() const { return steady_words_; }
  /// True when it is this light in every pixel, at all times.
  bool is_only(Vector3 light) const;
  /// Gives it to shaders/moving_patch.frag, which must be in use.
  void load(const Program& program, double time_s, double envelope, Vector3 surround) const;

 private:
  int steady_words_;
  /// Zero when the steady light is in the words.
  Vector3 uniform_steady_;
  /// Without their images, and with directions for one step of a 16-bit sample.
  std::vector<Oscillation> oscillations_;
  TextureArray words_;
};

}  // namespace limen
