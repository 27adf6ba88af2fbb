#include "analysis/display_report.h"
#include "cli/options.h"
#include "core/files.h"
#include "core/limits.h"
#include "core/text.h"

namespace limen {
namespace {

Size resolution_from(const std::string& text) {
  const std::vector<std::string> sides = split(replace_all(lowercase(text), "×", "x"), 'x');
  const auto side = [&](std::size_t i) {
    const double pixels = sides.size() == 2 ? parse_number(trim(sides[i])).value_or(0) : 0;
    if (pixels < 16 || pixels > limits::kPictureSide || pixels != std::floor(pixels))
      refuse("--resolution: \"{}\" is not a size in pixels such as 1920x1080.", text);
    return static_cast<int>(pixels);
  };
  return {side(0), side(1)};
}

Outcome run_calibrate_fit(const Settings& options) {
  const std::string& path = options.text("out");
  ProfileRequest request{without_extension(file_name_of(path)),
                         resolution_from(options.text("resolution")),
                         options.number("width-cm"),
                         options.number("height-cm"),
                         std::stoi(options.text("bits")),
                         replace_all(options.text("cones"), "-", "_")};
  const ReadingSet readings = read_readings(options.text("READINGS"), options.number_or("full-scale", kMissing));
  if (absolute_path(path) == absolute_path(readings.file))
    refuse("--out: this would write the profile over the readings.");
  if (options.has("spectra")) request.spectra = read_spectra(options.text("spectra"));
  if (options.has("primaries")) request.primaries = parse_primaries(options.text("primaries"));
  if (options.has("white")) request.white = parse_white(options.text("white"));
  const ProfileFit fit = fit_profile(readings, request);
  save_profile(path, fit.profile);
  Outcome outcome = report_outcome(options, display_report(fit, readings.readings, options.number("mean-luminance")),
                                   without_extension(path) + "-report", {"residuals", "largest_contrasts"});
  outcome.json.set("profile", path);
  outcome.text += "Profile: " + printable(path) + "\n";
  return outcome;
}

}  // namespace

Command calibrate_fit_command() {
  return {"calibrate fit",
          "Make a display profile, and a report on it, from readings.",
          "limen calibrate fit readings.csv --spectra spectra.csv --resolution 1920x1080 --width-cm 52.7 --height-cm "
          "29.6 --out lab.json",
          {Parameter::text("READINGS", {}, "A table of readings, or an ArgyllCMS .ti3 file.").required(),
           Parameter::text("spectra", {}, "A table of wavelength_nm, r, g and b, with black removed."),
           Parameter::text("primaries", {}, "For readings without colour: srgb, p3, bt2020, or xr,yr,xg,yg,xb,yb."),
           Parameter::text("white", {}, "For greys without colour: d65, or x,y."),
           Parameter::number("full-scale", {}, "", "The level of full drive, where the highest in the table is not it.")
               .above(0, 1e6),
           Parameter::text("resolution", {}, "The screen's size in real pixels, as WxH.").required(),
           Parameter::number("width-cm", {}, "cm", "The picture's width.").above(0, 1e4).required(),
           Parameter::number("height-cm", {}, "cm", "The picture's height.").above(0, 1e4).required(),
           bits_option("8", "The framebuffer's bits for each gun."),
           Parameter::choice("cones", "smith-pokorny", {"smith-pokorny", "stockman-sharpe"},
                             "The cone fundamentals. Stockman-Sharpe needs spectra."),
           mean_luminance_option("The luminance, in cd/m², at which to report the largest contrasts."),
           Parameter::text("out", {}, "The profile to write.").required()},
          run_calibrate_fit};
}

}  // namespace limen
