#pragma once

#include "prediction/detection.h"

namespace limen {

/// A Gabor in cosine phase on a uniform grey, as tables of contrast sensitivity describe it.
struct MeasuredGabor {
  double frequency_cpd;
  double sigma_deg;
  double orientation_deg;
  double luminance_cd_m2;
  /// L / (L + M) of the grey.
  double l_share;
  /// At its peak, for a level of 1.
  Vector3 cone_contrasts;

  /// It is drawn with no more pixels than it needs. `level` is where the threshold is expected.
  Detection detection(double level) const;
};

}  // namespace limen
