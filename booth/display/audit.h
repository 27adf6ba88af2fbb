#pragma once

#include <optional>

#include "booth/stage.h"
#include "calibration/colour_axes.h"
#include "reports/report.h"

namespace limen {

struct AuditRequest {
  DisplayProfile profile;
  WindowOptions window;
  /// Draws into a buffer, for a machine with no display. Timing is then not measured.
  bool offscreen = false;
  double mean_luminance_cd_m2 = 14.8;
  Dither dither = Dither::kTemporal;
  /// The length of the timing test.
  double timing_s = 4;
};

struct Audit {
  /// Single facts: the setup, the bit depth, the linearity and the timing.
  std::vector<NamedResult> summary;
  ResultTable gratings;
  std::vector<std::string> warnings;
  /// Every gain is within 5%, and every leak under 0.1% contrast.
  bool passed = false;
  /// The timing test is not run off screen.
  std::optional<Section> timing;
  /// There was vsync, a fixed refresh rate and no late frame.
  bool timing_passed = false;
};

/// Draws ramps and faint gratings through the engine, reads the framebuffer back, and works out the light that the
/// profile says those codes give.
Audit audit_display(AuditRequest request);

/// What an audit cannot show.
inline constexpr std::string_view kAuditLimits =
    "An audit sees only the framebuffer. Only a photometer can prove that these codes give this light (\"limen "
    "calibrate verify\"), "
    "that the cable and the panel carry every bit, and that the screen is uniform. Only a photodiode can prove when "
    "the light changes.";

}  // namespace limen
