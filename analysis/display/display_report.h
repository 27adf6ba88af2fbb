#pragma once

#include "calibration/profile_fit.h"
#include "reports/report.h"

namespace limen {

/// A fitted profile with its curves, residuals, gamut and additivity, and the largest contrasts that it can show, at
/// several mean luminances that include `mean_luminance_cd_m2`.
Report display_report(const ProfileFit& fit, const std::vector<Reading>& readings, double mean_luminance_cd_m2);

}  // namespace limen
