#include <optional>

#include "booth/runs/stills.h"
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
  return {
      "preview", "Draw one trial as it would be shown, and save a screenshot and the reference and test images.",
      "limen preview study/protocol.json --display nominal --condition masked --level 0.1 --out preview",
      study_options() +
          Parameters{Parameter::text("condition", {},
                                     "The name of the condition to draw. By default, the first condition is drawn."),
                     Parameter::number("level", {}, "",
                                       "The stimulus level to draw. By default, it is the procedure's starting level."),
                     Parameter::number("time-s", 0, "s",
                                       "The time of the frame to draw, in seconds from stimulus onset. The onset and "
                                       "offset ramps are not applied.")
                         .within(0, 1e6),
                     Parameter::text("out", {}, "The folder for the screenshot and the images.").required()},
      run_preview};
}

}  // namespace limen
