#include "analysis/display/display_report.h"

#include <array>
#include <optional>
#include <set>

#include "calibration/colour_axes.h"
#include "core/random.h"
#include "core/text.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// The palette's vermilion, green and blue.
constexpr std::array<int, 3> kGunColours{1, 2, 0};

double predicted_luminance(const DisplayProfile& profile, Vector3 drive) {
  return profile.luminance(profile.guns_from_drive(drive));
}

/// A random sample, where there are more than a plot can show.
std::vector<Reading> plotted_readings(const std::vector<Reading>& readings) {
  constexpr std::size_t kMostPlotted = 3000;
  if (readings.size() <= kMostPlotted) return readings;
  std::vector<Reading> chosen = readings;
  Random(1, "plotted readings").shuffle(chosen);
  chosen.resize(kMostPlotted);
  return chosen;
}

Figure curve_figure(const DisplayProfile& profile, const std::vector<Reading>& readings) {
  Figure figure{"curves", "Gamma curves", "Readings, and the fitted curves. Black is included."};
  for (int gun = 0; gun < 3; ++gun) {
    Curve line{"", Curve::Style::kLine, kGunColours[gun], {}};
    for (int step = 0; step <= 64; ++step)
      line.points.push_back(
          {step / 64.0, {predicted_luminance(profile, step / 64.0 * Matrix3::identity().column(gun))}});
    Curve points{"", Curve::Style::kPoints, -1, {}};
    for (const Reading& reading : readings) {
      if (reading.single_gun() == gun || reading.is_black())
        points.points.push_back({reading.drive[gun], {reading.luminance()}, 0.7});
    }
    figure.panels.push_back({kGunNames[gun], {"Drive"}, {"Luminance (cd/m²)"}, {line, points}});
  }
  return figure;
}

Figure residual_figure(const DisplayProfile& profile, const std::vector<Reading>& readings) {
  Panel panel{.x = {"Measured luminance (cd/m²)"}, .y = {"Profile minus reading (cd/m²)"}, .reference_y = 0};
  for (const auto& [group, colour] : {std::pair("red", 1), {"green", 2}, {"blue", 0}, {"grey", 6}, {"mixture", -1}}) {
    panel.curves.push_back({group, Curve::Style::kPoints, colour, {}});
    for (const Reading& reading : readings) {
      if (group_of(reading) == group)
        panel.curves.back().points.push_back(
            {reading.luminance(), {predicted_luminance(profile, reading.drive) - reading.luminance()}, 0.7});
    }
  }
  return {"residuals", "Residuals", "Mixtures were not fitted.", {panel}};
}

Section gamut_section(const DisplayProfile& profile, double mean_luminance_cd_m2) {
  ResultTable colours{"primaries", "Primaries and white", "CIE 1931. The channels' values are above black."};
  Curve own{"this display", Curve::Style::kLinePoints, 0, {}};
  Curve usual{"sRGB", Curve::Style::kDashed, -1, {}};
  const auto add_row = [&](const char* name, Vector3 xyz) {
    colours.add_row()
        .set({"colour", "Colour", "", "A primary, white or black."}, name)
        .set({"x", "CIE x", "", "The CIE 1931 chromaticity x."}, Chromaticity::of(xyz).x)
        .set({"y", "CIE y", "", "The CIE 1931 chromaticity y."}, Chromaticity::of(xyz).y)
        .set({"luminance_cd_m2", "Luminance", "cd/m²", "The luminance at full drive, or at none for black."}, xyz[1]);
  };
  for (int corner = 0; corner <= 3; ++corner) {
    const Vector3 xyz = profile.xyz_from_guns.column(corner % 3);
    own.points.push_back({Chromaticity::of(xyz).x, {Chromaticity::of(xyz).y}});
    usual.points.push_back({kBt709Primaries[corner % 3].x, {kBt709Primaries[corner % 3].y}});
    if (corner < 3) add_row(kGunNames[corner], xyz);
  }
  add_row("white", profile.xyz({1, 1, 1}));
  add_row("black", profile.black_xyz);
  Curve locus{"spectrum", Curve::Style::kLine, -1, {}};
  for (std::size_t nm = 400; nm <= 700; nm += 4) {
    const Chromaticity colour = Chromaticity::of(cie1931_table().values[nm - 360]);
    locus.points.push_back({colour.x, {colour.y}});
  }

  ResultTable contrasts{"largest_contrasts", "Largest contrasts",
                        "The largest amplitude, in both signs, on a blank field. Cr1 and Cr2 are pooled cone "
                        "contrasts. A texture leaves less."};
  std::set<double> luminances{mean_luminance_cd_m2};
  for (const double share : {0.25, 0.5, 0.75})
    luminances.insert(std::round(10 * std::lerp(profile.black_xyz[1], profile.white_cd_m2(), share)) / 10);
  for (const double luminance : luminances) {
    std::optional<ColourAxes> axes;
    try {
      axes.emplace(profile, luminance, Place());
    } catch (const InputError&) {
      // The display cannot give this luminance, and the row stays empty.
    }
    const ResultRow row = contrasts.add_row().set(
        {"mean_luminance_cd_m2", "Mean luminance", "cd/m²", "The luminance of the background."}, luminance);
    for (const char* axis : {"a", "cr1", "cr2"}) {
      row.set(ResultColumn::setting(axis, "", "The largest contrast along this colour axis."),
              axes ? axes->largest_contrast(axis_named(axis)) : kMissing);
    }
  }
  return {.heading = "Gamut",
          .tables = {colours, contrasts},
          .figures = {{"gamut",
                       "Gamut",
                       "CIE 1931 chromaticity.",
                       {{"", {"x", false, 0, 0.8}, {"y", false, 0, 0.9}, {locus, usual, own}}}}}};
}

/// How far the profile's luminances are from the readings, for each group of readings.
ResultTable residual_table(const ProfileFit& fit) {
  ResultTable table{"residuals", "Residuals",
                    "Profile against readings, in luminance. Percentages count readings above 2% of white. Mixtures "
                    "are not fitted, so they test additivity."};
  for (const GroupResiduals& residuals : fit.residuals) {
    table.add_row()
        .set({"group", "Group", "", "The readings of one channel, of greys or of mixtures."}, residuals.group)
        .set({"readings", "Readings", "", "The number of readings."}, residuals.readings)
        .set({"rms_cd_m2", "RMS", "cd/m²", "The root mean square of the errors in luminance."}, residuals.rms_cd_m2)
        .set({"median_percent", "Median", "%", "The median error, relative to the reading."}, residuals.median_percent)
        .set({"largest_percent", "Largest", "%", "The largest error, relative to the reading."},
             residuals.largest_percent);
  }
  return table;
}

std::string additivity_text(const DisplayProfile& profile, const std::vector<Reading>& readings) {
  std::vector<double> ratios;
  for (const Reading& reading : readings) {
    if (group_of(reading) == "mixture" && reading.luminance() > 0.02 * profile.white_cd_m2())
      ratios.push_back(reading.luminance() / predicted_luminance(profile, reading.drive));
  }
  if (ratios.empty()) return "No mixtures were read, so additivity is untested. \"limen calibrate verify\" tests it.";
  return fmt::format(
      "Additivity: {} mixtures measured a median of {:.3f} times the sum of their channels, from {:.3f} to {:.3f}.",
      ratios.size(), median(ratios), quantile(ratios, 0), quantile(ratios, 1));
}

}  // namespace

Report display_report(const ProfileFit& fit, const std::vector<Reading>& readings, double mean_luminance_cd_m2) {
  const DisplayProfile& profile = fit.profile;
  Report report{.title = "Display profile: " + profile.name, .warnings = fit.warnings};
  report.notes.push_back(fmt::format("{} x {} pixels, {} x {} cm, {} bits; {} cones; {} readings.",
                                     profile.resolution.width, profile.resolution.height, profile.width_cm,
                                     profile.height_cm, profile.bits, profile.cones, readings.size()));
  if (profile.approximate)
    report.notes.emplace_back(
        "Without spectra the cones are approximate: up to 0.6% of luminance contrast may leak into a chromatic "
        "masker.");
  const std::vector<Reading> plotted = plotted_readings(readings);
  if (plotted.size() < readings.size())
    report.notes.push_back(fmt::format("The plots show a random {} of the readings.", plotted.size()));
  report.sections.push_back(
      {.heading = "Curves",
       .paragraphs = {additivity_text(profile, readings)},
       .tables = {residual_table(fit)},
       .figures = {curve_figure(profile, plotted), residual_figure(profile, plotted)},
       .finding = fmt::format("This display ranges from {} to {} cd/m².", significant(profile.luminance({0, 0, 0})),
                              significant(profile.white_cd_m2()))});
  report.sections.push_back(gamut_section(profile, mean_luminance_cd_m2));
  return report;
}

}  // namespace limen
