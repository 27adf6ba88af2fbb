#include "booth/display/audit.h"
#include "booth/scenes.h"
#include "cli/options.h"

namespace limen {
namespace {

Outcome run_calibrate_audit(const Settings& options) {
  AuditRequest request{load_profile(options.text("display")), window_from(options), options.boolean("offscreen"),
                       options.number("mean-luminance"), dither_named(options.text("dither"))};
  if (options.has("bits")) request.profile.bits = std::stoi(options.text("bits"));
  const Audit audit = audit_display(request);
  log_warnings(audit.warnings);
  std::string text = audit.gratings.to_text() + "\n";
  for (std::size_t i = 0; i < audit.summary.size(); ++i)
    text += fmt::format("{:<24}{}\n", audit.summary.keys()[i], readable(audit.summary.items()[i]));
  return {Json(audit.summary)
              .set("passed", audit.passed)
              .set("gratings", audit.gratings.rows)
              .set("warnings", Json::array_of(audit.warnings))
              .set("limits", kAuditLimits),
          fmt::format("{}\n{}: every gain must be within 5%, and every leak under 0.001.\n{}\n", text,
                      audit.passed ? "PASS" : "FAIL", kAuditLimits),
          audit.passed ? 0 : 1};
}

}  // namespace

Command calibrate_audit_command() {
  return {
      "calibrate audit", "Check gain, linearity, dither, bit depth and timing, with no instrument.",
      "limen calibrate audit --display lab.json",
      Parameters{display_option(), bits_option({}, "Ask for this depth, not the profile's."),
                 mean_luminance_option("The background, in cd/m²."), *find_parameter(viewing_parameters(), "dither"),
                 Parameter::boolean("offscreen", false, "Draw into a buffer, where there is no display.")} +
          window_options(false),
      run_calibrate_audit};
}

}  // namespace limen
