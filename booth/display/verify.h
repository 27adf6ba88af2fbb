#pragma once

#include "booth/display/metered_screen.h"
#include "reports/result_table.h"

namespace limen {

struct VerifyRequest {
  MeterSetup setup;
  std::string profile_path;
  double mean_luminance_cd_m2 = 14.8;
  int repeats = 3;
  double luminance_tolerance_percent = 2;
  /// The distance in CIE 1931 x, y.
  double colour_tolerance = 0.005;
};

struct Verification {
  bool passed = false;
  double largest_luminance_error_percent = 0;
  /// The verdict as the profile stores it.
  Json record;
  ResultTable patches;
};

/// Asks the whole pipeline for fresh greys and for Cr1 and Cr2 colours, measures them, and records the verdict and the
/// date in the profile.
Verification verify_display(const VerifyRequest& request);

}  // namespace limen
