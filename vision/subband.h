#pragma once

#include "vision/cortex.h"

namespace limen {

/// The uniform quantiser, step x round(contrast / step). A step of 0 changes nothing.
inline float quantised(float contrast, float step) {
  // Adding and taking away 1.5 x 2^23 rounds to a whole number in code that every vector unit has.
  constexpr float kRounder = 12582912.0F;
  return step > 0 ? step * ((contrast / step + kRounder) - kRounder) : contrast;
}

/// The least and the greatest that quantised() gives for any step from `low_step` to `high_step`.
std::pair<double, double> quantised_range(double contrast, double low_step, double high_step);

/// One band of a luminance picture, as local contrast: band = divisor x contrast.
struct LocalContrast {
  Image contrast;
  Image divisor;

  /// The divisor is the sum of the lower rings, or `mean` where `local` is false or the band is ring I. It is kept
  /// from falling below a hundredth of the mean, where a ratio would mean nothing.
  static LocalContrast of(const Image& canvas, double mean, const CortexBand& band, const Geometry& geometry,
                          bool local);
  /// What quantising adds to the luminance.
  Image error(double step) const;
};

/// A canvas for filtering `size` pixels, with a margin that keeps the wrap-around away from them.
Size filtering_canvas(Size size, const Geometry& geometry);

}  // namespace limen
