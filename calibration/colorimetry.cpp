#include "calibration/colorimetry.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"

namespace limen {
namespace {

/// Empty unless the text is `count` pairs of coordinates that can be chromaticities.
std::vector<Chromaticity> parse_chromaticities(const std::string& text, std::size_t count) {
  const std::vector<std::string> numbers = words(replace_all(text, ",", " "));
  std::vector<Chromaticity> points;
  for (std::size_t i = 0; numbers.size() == 2 * count && i < count; ++i) {
    const Chromaticity point{parse_number(numbers[2 * i]).value_or(0), parse_number(numbers[2 * i + 1]).value_or(0)};
    if (point.x <= 0 || point.y <= 0 || point.x + point.y > 1.0001) return {};
    points.push_back(point);
  }
  return points;
}

}  // namespace

Chromaticity Chromaticity::of(Vector3 xyz) {
  const double sum = xyz[0] + xyz[1] + xyz[2];
  return {xyz[0] / sum, xyz[1] / sum};
}

Matrix3 xyz_from_luminances(const Primaries& primaries) {
  return Matrix3::from_columns(primaries[0].xyz(1), primaries[1].xyz(1), primaries[2].xyz(1));
}

Matrix3 xyz_from_rgb(const Primaries& primaries, Vector3 white) {
  const Matrix3 unit = xyz_from_luminances(primaries);
  return unit * Matrix3::diagonal(unit.inverse() * white);
}

Primaries parse_primaries(const std::string& text) {
  const std::string name = lowercase(text);
  if (name == "srgb" || name == "bt709") return kBt709Primaries;
  if (name == "p3") return kP3Primaries;
  if (name == "bt2020") return kBt2020Primaries;
  const std::vector<Chromaticity> points = parse_chromaticities(text, 3);
  if (points.empty())
    refuse("--primaries: \"{}\" is not srgb, bt709, p3, bt2020 or six chromaticities xr,yr,xg,yg,xb,yb.", text);
  return {points[0], points[1], points[2]};
}

Chromaticity parse_white(const std::string& text) {
  if (lowercase(text) == "d65") return kD65;
  const std::vector<Chromaticity> points = parse_chromaticities(text, 1);
  if (points.empty()) refuse("--white: \"{}\" is not d65 or a chromaticity x,y.", text);
  return points[0];
}

}  // namespace limen
