#pragma once

#include "calibration/gun_curve.h"

namespace limen {

struct LuminanceSample {
  double drive;
  /// Above black, in cd/m². Noise may make it negative.
  double luminance;
  /// Its expected error. Only the ratios between points matter.
  double error;
};

struct CurveFit {
  GunCurve curve;
  double peak_cd_m2;
};

/// Fits a smooth rising curve through zero. The model is t(drive)^gamma, where t is the integral of a positive slope,
/// so it cannot fall; changes of that slope are penalised, by as much as makes the readings most likely.
CurveFit fit_gun_curve(const std::vector<LuminanceSample>& all_points);

}  // namespace limen
