#include "calibration/geometry.h"

#include "core/numbers.h"

namespace limen {

Geometry Geometry::at_distance(const DisplayProfile& profile, double distance_cm) {
  const double degree_cm = 2 * distance_cm * std::tan(radians(0.5));
  const double across = degree_cm * profile.resolution.width / profile.width_cm;
  const double down = degree_cm * profile.resolution.height / profile.height_cm;
  // A smaller difference is more likely the ruler's than the screen's.
  return {distance_cm, std::abs(across / down - 1) > 0.01 ? across : down, down};
}

Size Geometry::box(double diameter_deg) const {
  const auto pixels = [&](double ppd) { return std::max(1, nearest_int(std::min(diameter_deg * ppd, 1e6))); };
  return {pixels(across_ppd), pixels(down_ppd)};
}

double Geometry::nyquist_cpd() const { return std::min(across_ppd, down_ppd) / 2; }

double flat_screen_deg(double eccentricity_deg) {
  return std::tan(radians(eccentricity_deg)) / (2 * std::tan(radians(0.5)));
}

}  // namespace limen
