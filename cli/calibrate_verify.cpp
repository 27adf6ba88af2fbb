#include "booth/display/verify.h"
#include "cli/options.h"
#include "reports/writers/result_json.h"
#include "reports/writers/terminal.h"

namespace limen {
namespace {

Outcome run_calibrate_verify(const Settings& options) {
  const Verification result =
      verify_display({meter_from(options), options.text("PROFILE"), options.number("mean-luminance"),
                      options.integer("repeats"), options.number("tolerance-percent"), options.number("tolerance-xy")});
  return {Json(result.record).set(result.patches.name(), table_json(result.patches)),
          fmt::format("{}\n{}: the largest luminance error is {}%. This is recorded in the profile.\n",
                      table_text(result.patches), result.passed ? "PASS" : "FAIL",
                      readable(result.largest_luminance_error_percent)),
          result.passed ? 0 : 1};
}

}  // namespace

Command calibrate_verify_command() {
  return {"calibrate verify",
          "Verify a display profile with new readings of greys and colours, and record the result in the profile.",
          "limen calibrate verify lab.json --instrument spotread",
          Parameters{Parameter::text("PROFILE", {}, "The display profile to verify.").required()} + meter_options() +
              Parameters{
                  Parameter::integer("repeats", 3, "", "The number of readings of each patch.").within(1, 50),
                  mean_luminance_option(
                      "The luminance of the red-green (Cr1) and blue-yellow (Cr2) test colours, in cd/m²."),
                  Parameter::number("tolerance-percent", 2, "%", "The maximum luminance error that passes, in percent.")
                      .above(0, 100),
                  Parameter::number("tolerance-xy", 0.005, "",
                                    "The maximum chromaticity error that passes, as a distance in CIE x, y.")
                      .above(0, 1)},
          run_calibrate_verify};
}

}  // namespace limen
