#include "booth/display/flicker.h"
#include "cli/options.h"
#include "core/text.h"

namespace limen {
namespace {

Outcome run_calibrate_isoluminance(const Settings& options) {
  const Json result = find_isoluminance(
      {load_profile(options.text("display")), window_from(options), options.text("observer"), options.text("out"),
       options.number("mean-luminance"), options.number("distance-screen-heights"), options.number("flicker-hz"),
       options.integer("settings"), options.seed("seed")});
  return {result, printable(fmt::format("Luminance contrast for each unit of contrast: Cr1 {}, Cr2 {}.\nApply it with: "
                                        "limen run ... --isoluminance {}\n",
                                        readable(result["cr1"]["null"]), readable(result["cr2"]["null"]),
                                        options.text("out")))};
}

}  // namespace

Command calibrate_isoluminance_command() {
  return {
      "calibrate isoluminance", "Find one observer's luminance nulls for Cr1 and Cr2, by flicker.",
      "limen calibrate isoluminance --display lab.json --observer P01 --out P01-nulls.json",
      Parameters{
          display_option(), Parameter::text("observer", {}, "The observer's id.").required(),
          mean_luminance_option("The background, in cd/m²."),
          Parameter::number("distance-screen-heights", 6, "", "The viewing distance; the patch is 2 degrees wide.")
              .above(0, 100),
          Parameter::number("flicker-hz", 15, "Hz", "The nearest rate that the refresh allows is used.").within(2, 60),
          Parameter::integer("settings", 4, "", "Adjustments for each axis.").within(1, 50),
          seed_option(1, "Decides where each adjustment starts."),
          Parameter::text("out", {}, "The file to write.").required()} +
          window_options(true),
      run_calibrate_isoluminance};
}

}  // namespace limen
