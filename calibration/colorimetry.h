#pragma once

#include <array>
#include <string>

#include "core/matrix.h"

namespace limen {

inline constexpr std::array<const char*, 3> kGunNames{"red", "green", "blue"};

struct Chromaticity {
  double x = 0;
  double y = 0;

  static Chromaticity of(Vector3 xyz);
  Vector3 xyz(double luminance) const { return {luminance * x / y, luminance, luminance * (1 - x - y) / y}; }
};

using Primaries = std::array<Chromaticity, 3>;

inline constexpr Chromaticity kD65{0.3127, 0.3290};
inline constexpr Primaries kBt709Primaries{{{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}};
inline constexpr Primaries kBt601Primaries525{{{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}}};
inline constexpr Primaries kBt601Primaries625{{{0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}}};
inline constexpr Primaries kP3Primaries{{{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}}};
inline constexpr Primaries kBt2020Primaries{{{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}}};

/// Smith and Pokorny (1975), from Judd-Vos XYZ, scaled so that L + M is luminance.
inline constexpr Matrix3 kSmithPokornyFromXyz{
    {0.15514, 0.54312, -0.03286}, {-0.15514, 0.45684, 0.03286}, {0, 0, 0.00801}};

/// Columns are the primaries' XYZ at unit luminance.
Matrix3 xyz_from_luminances(const Primaries& primaries);
/// Columns are the primaries' XYZ, scaled to add up to `white`.
Matrix3 xyz_from_rgb(const Primaries& primaries, Vector3 white);

/// "srgb", "bt709", "p3", "bt2020", or six numbers: xr,yr,xg,yg,xb,yb.
Primaries parse_primaries(const std::string& text);
/// "d65", or two numbers: x,y.
Chromaticity parse_white(const std::string& text);

}  // namespace limen
