#include "calibration/colour_axes.h"

#include "core/numbers.h"

namespace limen {

Axis axis_named(std::string_view name) {
  if (name == "cr1") return Axis::kCr1;
  return name == "cr2" ? Axis::kCr2 : Axis::kA;
}

ColourAxes::ColourAxes(const DisplayProfile& profile, double mean_luminance_cd_m2, const Place& place,
                       LuminanceNulls nulls) {
  const Matrix3 guns_from_lms = profile.lms_from_guns.inverse();
  const Vector3 lms = (mean_luminance_cd_m2 / profile.white_cd_m2()) * profile.lms({1, 1, 1});
  background_ = guns_from_lms * (lms - profile.black_lms);
  for (const double gun : background_.values) {
    if (gun > 0 && gun < 1) continue;
    refuse_at(
        place,
        "a mean luminance of {} cd/m² leaves this display's gamut: its black is {:.3g} and its white {:.4g} cd/m².",
        mean_luminance_cd_m2, profile.black_xyz[1], profile.white_cd_m2());
  }
  const Vector3 cr1 = (1 / std::sqrt(1 + square(lms[0] / lms[1]))) * Vector3(lms[0], -lms[0], 0);
  const Vector3 cr2(0, 0, lms[2]);
  guns_from_contrasts_ = guns_from_lms * Matrix3::from_columns(lms, cr1 + nulls.cr1 * lms, cr2 + nulls.cr2 * lms);
  contrasts_from_guns_ = guns_from_contrasts_.inverse();
}

double ColourAxes::largest_contrast(Axis axis) const {
  double largest = kInfinity;
  for (int gun = 0; gun < 3; ++gun) {
    largest = std::min(largest, std::min(background_[gun], 1 - background_[gun]) / std::abs(direction(axis)[gun]));
  }
  return largest;
}

}  // namespace limen
