#pragma once

#include "calibration/profile.h"

namespace limen {

/// Visual angle to pixels, at the centre of the screen.
struct Geometry {
  double distance_cm = 0;
  /// Pixels in a degree, across and down. They differ only where pixels are more than 1% from square.
  double across_ppd = 0;
  double down_ppd = 0;

  static Geometry at_distance(const DisplayProfile& profile, double distance_cm);

  /// The smallest box that holds a disc.
  Size box(double diameter_deg) const;
  double area_deg2(double pixels) const { return pixels / (across_ppd * down_ppd); }
  /// The highest frequency that the pixels carry in every direction.
  double nyquist_cpd() const;
};

/// How far from its middle a flat screen is seen at `eccentricity_deg`, in degrees of the size that they have there.
double flat_screen_deg(double eccentricity_deg);

}  // namespace limen
