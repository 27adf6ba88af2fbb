#include "booth/display/measure.h"
#include "cli/options.h"
#include "core/text.h"

namespace limen {
namespace {

Outcome run_calibrate_measure(const Settings& options) {
  const Json result = measure_display({meter_from(options), options.text("out"), std::stoi(options.text("bits")),
                                       options.integer("levels"), options.integer("repeats")});
  return {result, printable(fmt::format("{} readings are in {}. White drifted by {}%.\nNext: limen calibrate fit {}{} "
                                        "--resolution {} --width-cm W --height-cm H --out PROFILE\n",
                                        result["count"].integer(), options.text("out"),
                                        readable(result["drift_percent"]), options.text("out"),
                                        result["spectra"].is_text() ? " --spectra " + result["spectra"].text() : "",
                                        result["resolution"].text()))};
}

}  // namespace

Command calibrate_measure_command() {
  return {"calibrate measure", "Show patches, and read them with a photometer.",
          "limen calibrate measure --instrument cs100a --port /dev/ttyUSB0 --out readings.csv",
          meter_options() +
              Parameters{
                  Parameter::integer("levels", 16, "", "Levels above black, for each gun and for grey.").within(4, 255),
                  Parameter::integer("repeats", 2, "", "How often each patch is read.").within(1, 50),
                  bits_option("8", "The framebuffer's bits for each gun."),
                  Parameter::text("out", {},
                                  "The table of readings. If it is there and unfinished, the measurement goes on.")
                      .required()},
          run_calibrate_measure};
}

}  // namespace limen
