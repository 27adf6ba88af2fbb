#pragma once

#include <array>
#include <string>

#include "calibration/gun_curve.h"
#include "calibration/monitor_id.h"
#include "core/error.h"
#include "core/image.h"
#include "core/json.h"
#include "core/matrix.h"

namespace limen {

inline constexpr std::string_view kProfileFormat = "limen-display/1";
/// What `--display` takes in place of a profile's path.
inline constexpr std::string_view kNominalDisplay = "nominal";

/// How one display turns the codes that it is sent into light. In names here, `guns` are the linear outputs of the red,
/// green and blue channels: 0 is black and 1 is full.
struct DisplayProfile {
  std::string name;
  /// False for the nominal display, which nobody measured.
  bool calibrated = true;
  Size resolution;
  double width_cm = 0;
  double height_cm = 0;
  int bits = 8;

  std::array<GunCurve, 3> curves;
  /// CIE 1931, in cd/m², above black.
  Matrix3 xyz_from_guns;
  Vector3 black_xyz;
  /// "smith_pokorny" or "stockman_sharpe". L + M is that observer's luminance.
  std::string cones;
  /// The cones come from CIE 1931 values, not from spectra, so up to 0.6% of luminance may leak.
  bool approximate = false;
  Matrix3 lms_from_guns;
  Vector3 black_lms;

  /// When the readings were taken, where they say so; otherwise when they were fitted.
  std::string measured_utc;
  std::string instrument;
  /// A hash of the desktop's gamma table during measurement; empty when unknown.
  std::string gamma_table;
  /// The one that was measured, where that is known.
  MonitorId monitor;
  /// The residuals of the fit, and the result of the last verification, or null.
  Json fit;
  Json verification;

  int full_code() const { return (1 << bits) - 1; }
  Vector3 guns_from_drive(Vector3 drive) const;
  Vector3 xyz(Vector3 guns) const { return black_xyz + xyz_from_guns * guns; }
  Vector3 lms(Vector3 guns) const { return black_lms + lms_from_guns * guns; }
  double luminance(Vector3 guns) const { return xyz(guns)[1]; }
  double white_cd_m2() const { return luminance({1, 1, 1}); }
};

/// An ideal sRGB display of 100 cd/m² with 96 pixels to the inch.
DisplayProfile nominal_profile(Size resolution = {1920, 1080});

Json to_json(const DisplayProfile& profile);
DisplayProfile profile_from_json(const Json& json, const Place& place);
/// `display` is a profile's path, or "nominal".
DisplayProfile load_profile(const std::string& display);
void save_profile(const std::string& path, const DisplayProfile& profile);

/// Reasons to doubt the profile today: uncalibrated, old, unverified, or failed.
std::vector<std::string> profile_warnings(const DisplayProfile& profile);
/// Empty unless both hashes are known and differ.
std::string gamma_table_warning(const DisplayProfile& profile, const std::string& table_now);

}  // namespace limen
