#pragma once

#include "calibration/profile.h"

namespace limen {

/// The luminance contrast that one observer needs, for each unit of Cr1 and of Cr2 contrast, to see it as isoluminant.
struct LuminanceNulls {
  double cr1 = 0;
  double cr2 = 0;
};

enum class Axis { kA, kCr1, kCr2 };

/// "a", "cr1" or "cr2".
Axis axis_named(std::string_view name);

/// The adapting grey and the three directions away from it, all in linear channel outputs.
///
/// The axes A = L+M, Cr1 = L-M and Cr2 = S-(L+M) are directions from the background (L0, M0, S0), not a matrix to
/// invert: A scales all three cones, Cr1 is (L0, -L0, 0) / sqrt(1 + (L0/M0)^2), and Cr2 is (0, 0, S0). One unit
/// along Cr1 or Cr2 is one unit of pooled cone contrast.
class ColourAxes {
 public:
  /// The background has the chromaticity of the display's white. Refuses a luminance that the display cannot give.
  ColourAxes(const DisplayProfile& profile, double mean_luminance_cd_m2, const Place& place, LuminanceNulls nulls = {});

  Vector3 background() const { return background_; }
  Vector3 direction(Axis axis) const { return guns_from_contrasts_.column(static_cast<int>(axis)); }
  Vector3 guns(Vector3 contrasts) const { return background_ + guns_from_contrasts_ * contrasts; }
  /// The A, Cr1 and Cr2 contrasts of a colour.
  Vector3 contrasts(Vector3 guns) const { return contrasts_from_guns_ * (guns - background_); }
  /// The largest amplitude, in both signs, that stays in the gamut.
  double largest_contrast(Axis axis) const;

 private:
  Vector3 background_;
  Matrix3 guns_from_contrasts_;
  Matrix3 contrasts_from_guns_;
};

}  // namespace limen
