#pragma once

#include "calibration/colour_axes.h"

namespace limen {

inline constexpr std::string_view kIsoluminanceFormat = "limen-isoluminance/1";

/// A hash of what decides a profile's light. Verifying the profile again does not change it.
std::string light_fingerprint(const DisplayProfile& profile);

/// The document that `calibrate isoluminance` writes, from each axis's settings.
Json isoluminance_record(const std::string& observer, const DisplayProfile& profile, double mean_luminance_cd_m2,
                         double flicker_hz, const std::vector<double>& cr1_settings,
                         const std::vector<double>& cr2_settings);

/// The nulls in such a document; none for null. Refuses nulls that were found for another observer or profile.
LuminanceNulls nulls_from(const Json& record, const Place& place, const std::string& observer,
                          const DisplayProfile& profile);

}  // namespace limen
