#include "booth/display/verify.h"

#include <numeric>

#include "calibration/colorimetry.h"
#include "calibration/colour_axes.h"
#include "core/numbers.h"
#include "core/random.h"
#include "core/system/clock.h"
#include "core/system/log.h"

namespace limen {
namespace {

/// Below this, the black and the meter's floor rule a reading, so no grey is asked for.
constexpr double kDimmestCdM2 = 5;
constexpr int kGreys = 8;

struct Target {
  std::string name;
  Vector3 guns;
  Vector3 measured_xyz;
};

std::vector<Target> targets_for(const DisplayProfile& profile, const ColourAxes& axes) {
  std::vector<Target> targets{{"background", axes.background()}};
  const double dimmest = std::min(std::max(kDimmestCdM2, 1.5 * profile.black_xyz[1]) * 1.1, profile.white_cd_m2() / 2);
  for (int i = 0; i < kGreys; ++i) {
    const double luminance = dimmest * std::pow(0.93 * profile.white_cd_m2() / dimmest, i / (kGreys - 1.0));
    targets.push_back({fmt::format("grey {}", i + 1), ColourAxes(profile, luminance, {}).background()});
  }
  for (const char* name : {"cr1", "cr2"}) {
    const Axis axis = axis_named(name);
    for (const double share : {-0.8, -0.4, 0.4, 0.8}) {
      const double contrast = share * axes.largest_contrast(axis);
      targets.push_back(
          {fmt::format("{} {:+.3f}", name, contrast), axes.background() + contrast * axes.direction(axis)});
    }
  }
  return targets;
}

void show_guns(MeteredScreen& screen, Vector3 guns) {
  Image patch(screen.patch().size(), 3);
  for (std::size_t i = 0; i < patch.samples().size(); ++i)
    patch.samples()[i] = static_cast<float>(guns[static_cast<int>(i % 3)]);
  screen.stage().renderer().set_patch(0, patch);
  Scene scene = screen.stage().style().blank();
  scene.patches.push_back({0, screen.patch()});
  screen.put_up(std::move(scene));
}

}  // namespace

Verification verify_display(const VerifyRequest& request) {
  DisplayProfile profile = load_profile(request.profile_path);
  if (!profile.calibrated)
    refuse(
        "the nominal display has no profile to verify. Make one with \"limen calibrate measure\" and \"limen calibrate "
        "fit\".");
  const ColourAxes axes(profile, request.mean_luminance_cd_m2, {"", 0, "--mean-luminance"});
  std::vector<Target> targets = targets_for(profile, axes);
  WindowOptions window = request.setup.window;
  window.may_change_monitor = true;
  MeteredScreen screen(open_screen_for(profile, window), profile, {axes.background()}, request.setup);
  std::vector<int> order(targets.size());
  std::iota(order.begin(), order.end(), 0);
  for (int repeat = 0, done = 0; repeat < request.repeats; ++repeat) {
    Random(request.setup.seed, "verification order", repeat).shuffle(order);
    for (const int i : order) {
      show_guns(screen, targets[i].guns);
      targets[i].measured_xyz = targets[i].measured_xyz + (1.0 / request.repeats) * screen.photometer().read_xyz();
      log_progress("Readings", ++done, request.repeats * count_of(order));
    }
  }

  ResultTable table{
      "patches", "Verification",
      fmt::format("A patch passes within {}% in luminance and {} in x, y. Each is the mean of {} readings.",
                  request.luminance_tolerance_percent, request.colour_tolerance, request.repeats)};
  const auto is_within_tolerance = [&](double percent, double colour) {
    return std::abs(percent) <= request.luminance_tolerance_percent && !(colour > request.colour_tolerance);
  };
  double worst_percent = 0;
  double worst_colour = kMissing;
  for (const Target& target : targets) {
    const Vector3 wanted = profile.xyz(target.guns);
    const double percent = 100 * (target.measured_xyz[1] / wanted[1] - 1);
    const double colour = std::hypot(Chromaticity::of(target.measured_xyz).x - Chromaticity::of(wanted).x,
                                     Chromaticity::of(target.measured_xyz).y - Chromaticity::of(wanted).y);
    worst_percent = std::max(worst_percent, std::abs(percent));
    worst_colour = std::fmax(worst_colour, colour);
    table.add_row()
        .set({"patch", "Patch", "", "The grey or the colour that was shown."}, target.name)
        .set({"asked_cd_m2", "Asked", "cd/m²", "The luminance that the profile predicts."}, wanted[1])
        .set({"measured_cd_m2", "Measured", "cd/m²", "The mean measured luminance."}, target.measured_xyz[1])
        .set({"error_percent", "Error", "%", "The error in luminance."}, percent)
        .set({"error_xy", "Error", "CIE xy", "The error in chromaticity."}, colour)
        .set({"passed", "Passed", "", "Whether both errors are within their tolerances."},
             is_within_tolerance(percent, colour));
  }
  if (!present(worst_colour))
    log_warning("This instrument reads luminance only, so the colours' chromaticities were not verified.");
  const bool passed = is_within_tolerance(worst_percent, worst_colour);
  profile.verification = Json::object({{"utc", utc_timestamp()},
                                       {"passed", passed},
                                       {"instrument", request.setup.photometer.instrument},
                                       {"largest_luminance_error_percent", worst_percent},
                                       {"largest_colour_error", worst_colour},
                                       {"luminance_tolerance_percent", request.luminance_tolerance_percent},
                                       {"colour_tolerance", request.colour_tolerance}});
  // A profile that passes has been shown to be this monitor's.
  if (passed) profile.monitor = screen.stage().screen().monitor().id;
  save_profile(request.profile_path, profile);
  return {.passed = passed,
          .largest_luminance_error_percent = worst_percent,
          .record = profile.verification,
          .patches = table};
}

}  // namespace limen
