#include "analysis/display/display_report.h"
#include "cli/options.h"
#include "cli/table_options.h"
#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"
#include "tables/row_groups.h"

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

/// --out, with the group's values before its extension.
std::string profile_path(const std::string& out, const Json& tags) {
  std::string stem = without_extension(out);
  const std::string extension = out.substr(stem.size());
  for (const Json& value : tags.items()) stem += "-" + safe_file_name(value.text());
  return stem + extension;
}

Outcome run_calibrate_fit(const Settings& options) {
  const std::string& out = options.text("out");
  ProfileRequest request{"",
                         resolution_from(options.text("resolution")),
                         options.number("width-cm"),
                         options.number("height-cm"),
                         std::stoi(options.text("bits")),
                         replace_all(options.text("cones"), "-", "_"),
                         optional_text(options, "connector")};
  const std::vector<ReadingSet> sets = read_reading_groups(
      options.text("READINGS"), {options.number_or("full-scale", kMissing), table_options_from(options)});
  if (options.has("spectra"))
    request.spectra =
        read_spectra(options.text("spectra"), {optional_text(options, "spectra-sheet"), "--spectra-sheet"});
  if (options.has("primaries")) request.primaries = parse_primaries(options.text("primaries"));
  if (options.has("white")) request.white = parse_white(options.text("white"));

  std::vector<std::string> paths;
  std::vector<ProfileFit> fits;
  Report report;
  for (const ReadingSet& set : sets) {
    const std::string path = profile_path(out, set.tags);
    if (absolute_path(path) == absolute_path(set.file))
      refuse("--out: this would write the profile over the readings.");
    if (contains(paths, path)) refuse("--by: two groups would both be written to {}.", path);
    paths.push_back(path);
    request.name = without_extension(file_name_of(path));
    Report own =
        display_report(fits.emplace_back(fit_profile(set, request)), set.readings, options.number("mean-luminance"));
    if (report.sections.empty()) report = {own.title, {}, set.notes};
    const std::string prefix = sets.size() > 1 ? request.name + ": " : "";
    for (const std::string& warning : own.warnings) report.warnings.push_back(prefix + warning);
    for (const std::string& note : own.notes) report.notes.push_back(prefix + note);
    report.add_group(std::move(own.sections), set.tags, describe_tags(set.tags));
  }
  if (sets.size() > 1) report.title = "Display profiles from " + file_name_of(sets[0].file);
  for (std::size_t i = 0; i < fits.size(); ++i) save_profile(paths[i], fits[i].profile);
  Outcome outcome = report_outcome(options, std::move(report), without_extension(out) + "-report",
                                   {"residuals", "largest_contrasts"});
  outcome.json.set(options.has("by") ? "profiles" : "profile", options.has("by") ? Json::array_of(paths) : paths[0]);
  for (const std::string& path : paths) outcome.text += "Profile: " + printable(path) + "\n";
  return outcome;
}

}  // namespace

Command calibrate_fit_command() {
  return {"calibrate fit", "Fit a display profile to photometer readings, and write a report on the fit.",
          "limen calibrate fit readings.csv --spectra spectra.csv --resolution 1920x1080 --width-cm 52.7 --height-cm "
          "29.6 --out lab.json",
          Parameters{
              Parameter::text("READINGS", {}, "A table of photometer readings, or an ArgyllCMS .ti3 file.").required(),
              Parameter::text("spectra", {},
                              "A table of the spectra of the primaries, with the columns wavelength_nm, r, g and b. "
                              "The spectrum of black must already be subtracted."),
              Parameter::text("spectra-sheet", {},
                              "The sheet to read from the --spectra file, if it is a workbook with several sheets."),
              Parameter::text("primaries", {},
                              "The display's primaries, for readings that have no chromaticity: srgb, p3, bt2020, or "
                              "xr,yr,xg,yg,xb,yb."),
              Parameter::text("white", {},
                              "The display's white point, for grey readings that have no chromaticity: d65, or x,y."),
              Parameter::number("full-scale", {}, "",
                                "The level that means full output, such as 255. Give it if the highest level in the "
                                "table is not full output.")
                  .above(0, 1e6),
              Parameter::text("resolution", {}, "The screen's resolution in physical pixels, as WxH.").required(),
              Parameter::number("width-cm", {}, "cm", "The width of the screen's picture area, in centimetres.")
                  .above(0, 1e4)
                  .required(),
              Parameter::number("height-cm", {}, "cm", "The height of the screen's picture area, in centimetres.")
                  .above(0, 1e4)
                  .required(),
              Parameter::text("connector", {},
                              "The video connector that the monitor is plugged into, such as DP-1. It is for readings "
                              "that were not taken with limen."),
              bits_option("8", "The bit depth of the framebuffer, in bits per channel."),
              Parameter::choice("cones", "smith-pokorny", {"smith-pokorny", "stockman-sharpe"},
                                "The cone fundamentals to use. Stockman-Sharpe needs --spectra."),
              mean_luminance_option(
                  "The mean luminance, in cd/m², at which to report the maximum contrasts that the display can show."),
              Parameter::text(
                  "out", {}, "The display profile to write. With --by, each group's values are added to the file name.")
                  .required()} +
              table_options("level, channel, r, g, b, luminance, x, y, z"),
          run_calibrate_fit};
}

}  // namespace limen
