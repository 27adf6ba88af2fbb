#pragma once

#include <optional>

#include "calibration/colorimetry.h"
#include "calibration/profile.h"
#include "calibration/readings.h"
#include "calibration/spectra.h"

namespace limen {

struct ProfileRequest {
  std::string name;
  Size resolution;
  double width_cm = 0;
  double height_cm = 0;
  int bits = 8;
  std::string cones = "smith_pokorny";
  /// Names the monitor by its socket, in place of what the readings say.
  std::string connector;
  /// The channels' colours come from the first of these that is given, or else from the readings.
  std::optional<GunSpectra> spectra;
  std::optional<Primaries> primaries;
  /// For greys that were read without colour.
  std::optional<Chromaticity> white;
};

/// How far a profile's luminances are from one group of readings.
struct GroupResiduals {
  /// As group_of() names it.
  std::string group;
  int readings;
  double rms_cd_m2;
  /// The percentages count only readings above 2% of white.
  double median_percent;
  double largest_percent;
};

struct ProfileFit {
  DisplayProfile profile;
  std::vector<GroupResiduals> residuals;
  std::vector<std::string> warnings;
};

/// Fits the single channels and the greys. Mixtures are left out, so that they can test additivity.
ProfileFit fit_profile(const ReadingSet& set, const ProfileRequest& request);

/// "black", a channel's name, "grey" or "mixture".
std::string group_of(const Reading& reading);

}  // namespace limen
