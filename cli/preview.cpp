#include <optional>

#include "booth/stills.h"
#include "cli/options.h"
#include "core/text.h"

namespace limen {
namespace {

Outcome run_preview(const Settings& options) {
  const Plan plan = plan_from(options, {.measure_psnr = false, .for_people = false});
  log_warnings(plan.context().warnings());
  log_notes(plan.notes());
  const Json result = preview(plan, {options.has("condition") ? std::optional(options.text("condition")) : std::nullopt,
                                     options.has("level") ? std::optional(options.number("level")) : std::nullopt,
                                     options.number("time-s"), options.text("out")});
  return {result,
          printable(fmt::format("Wrote {}, with reference.npy and test.npy beside it.\n", result["screen"].text()))};
}

}  // namespace

Command preview_command() {
  return {"preview", "Draw one trial through the engine, and save the screen and the two images.",
          "limen preview study/protocol.json --display nominal --condition masked --level 0.1 --out preview",
          study_options() +
              Parameters{Parameter::text("condition", {}, "By default, the first."),
                         Parameter::number("level", {}, "", "By default, the procedure's first."),
                         Parameter::number("time-s", 0, "s", "The time from the stimulus's onset. No ramp is applied.")
                             .within(0, 1e6),
                         Parameter::text("out", {}, "The folder to write into.").required()},
          run_preview};
}

}  // namespace limen
