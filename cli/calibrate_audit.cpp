#include "booth/display/audit.h"
#include "booth/scenes.h"
#include "cli/options.h"
#include "core/system/files.h"
#include "core/text.h"
#include "reports/writers/flat_table.h"
#include "reports/writers/report_files.h"
#include "reports/writers/result_json.h"
#include "reports/writers/terminal.h"

namespace limen {
namespace {

constexpr double kFullTimingS = 48;

std::string verdicts(const Audit& audit) {
  std::string text =
      fmt::format("{}: every gain must be within 5%, and every leak under 0.001.", audit.passed ? "PASS" : "FAIL");
  if (audit.timing) {
    text += fmt::format("\nThe timing is {}: it needs vsync, a fixed refresh rate and no late frame.",
                        audit.timing_passed ? "good" : "NOT good");
  }
  return text;
}

/// Returns the report's path.
std::string write_audit_report(const Audit& audit, const std::string& folder) {
  ResultTable facts{"setup", "The setup and the results"};
  for (const auto& [column, value] : audit.summary) {
    facts.add_row()
        .set({"item", "Item", "", "What was found."}, ConditionLabel{column.key, {column.heading_with_unit()}})
        .set({"value", "Value", "", "The finding, as text."}, readable(field_json(value)));
  }
  Report report{"Display audit of " + utc_timestamp(),
                audit.warnings,
                {std::string(kAuditLimits)},
                {{.heading = "Summary", .tables = {facts}, .finding = verdicts(audit)}}};
  if (audit.timing) report.sections.push_back(*audit.timing);
  report.sections.push_back({.heading = "Gain and dither", .tables = {audit.gratings}});
  std::string path = join_path(folder, "report.html");
  write_report(report, path);
  return path;
}

Outcome run_calibrate_audit(const Settings& options) {
  AuditRequest request{load_profile(options.text("display")), window_from(options), options.boolean("offscreen"),
                       options.number("mean-luminance"), dither_named(options.text("dither"))};
  if (options.has("bits")) request.profile.bits = std::stoi(options.text("bits"));
  request.timing_s = options.number_or("timing-s", options.has("out") ? kFullTimingS : request.timing_s);
  if (options.has("out")) make_folder(options.text("out"));
  const Audit audit = audit_display(request);
  log_warnings(audit.warnings);
  Outcome outcome{Json::object(), "", audit.passed ? 0 : 1};
  for (const auto& [column, value] : audit.summary) outcome.json.set(column.key, field_json(value));
  outcome.json.set("passed", audit.passed);
  std::vector<ResultTable> tables{audit.gratings};
  if (audit.timing) tables.insert(tables.end(), audit.timing->tables.begin(), audit.timing->tables.end());
  for (const ResultTable& table : tables) {
    outcome.json.set(table.name(), table_json(table));
    outcome.text += table_text(table) + "\n";
  }
  outcome.json.set("warnings", Json::array_of(audit.warnings)).set("limits", kAuditLimits);
  for (const auto& [column, value] : audit.summary)
    outcome.text += fmt::format("{:<24}{}\n", column.key, printable(readable(field_json(value))));
  outcome.text += fmt::format("\n{}\n{}\n", verdicts(audit), kAuditLimits);
  if (options.has("out")) {
    const std::string path = write_audit_report(audit, options.text("out"));
    outcome.json.set("report", path);
    outcome.text += "Report: " + printable(path) + "\n";
  }
  return outcome;
}

}  // namespace

Command calibrate_audit_command() {
  return {
      "calibrate audit", "Check gain, linearity, dither, bit depth and timing, without a photometer.",
      "limen calibrate audit --display lab.json --out audit",
      Parameters{
          display_option(),
          bits_option({}, "The number of bits per channel to request, instead of the display profile's bit depth."),
          mean_luminance_option("The luminance of the background, in cd/m²."),
          *find_parameter(viewing_parameters(), "dither"),
          Parameter::boolean("offscreen", false, "Draw into an offscreen buffer, for a computer that has no display."),
          Parameter::text(
              "out", {},
              "The folder for a report with a plot of the frame timing, to keep with a paper or a bug report."),
          Parameter::number(
              "timing-s", {}, "s",
              "The duration of the timing test, in seconds. By default it is 48 with --out, and 4 without.")
              .above(0, 3600)} +
          window_options(false),
      run_calibrate_audit};
}

}  // namespace limen
