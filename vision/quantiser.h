#pragma once

#include "vision/gain_control.h"

namespace limen {

/// Quantises the local luminance contrast of every band of a picture, with a step that follows the model's threshold
/// from place to place. The picture's pixels run from 0 to 1, and the result is limited to that range.
class PerceptualQuantiser {
 public:
  /// What happens to the result before it is seen, such as rounding to a file's codes.
  using Storing = std::function<Image(const Image&)>;

  /// Finds the just-visible steps. The scene must outlive it.
  PerceptualQuantiser(const VisionModel& model, const AdaptedScene& scene, Storing storing = {});

  /// Empty, unless no steps bring this picture within 2 dB of threshold.
  std::string doubt() const;
  /// With every step at this multiple of the just-visible one. 0 changes nothing.
  Image picture(double multiple) const;
  /// What the model makes of a result, in units of its threshold.
  double visibility_of(const Image& picture) const;
  /// A band's step, as a contrast, at each of its samples that lies over the picture.
  Image steps(int band, double multiple) const;

  /// The zero-order entropy of each band's quantised samples, in bits for each pixel of the picture. No step is taken
  /// to be finer than one that errs as much as rounding the pixels to `pixel_step`, a contrast.
  std::array<double, kBandCount> entropy_bits(double multiple, double pixel_step) const;

 private:
  void find_common_factor();
  /// Empty for a band that the pixels do not carry.
  Image steps_on_canvas(int band, double multiple) const;

  const AdaptedScene& scene_;
  GainControl control_;
  Storing storing_;
  std::array<ComplexImage, kBandCount> contrasts_;
  /// The steps whose error would be at threshold in that band alone.
  std::array<Image, kBandCount> lone_steps_;
  /// Brings the error of all the bands together to threshold.
  double common_factor_ = 1;
  double visibility_at_one_ = 0;
};

}  // namespace limen
