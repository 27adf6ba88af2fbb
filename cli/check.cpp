#include "cli/options.h"
#include "core/text.h"
#include "prediction/predictions.h"
#include "reports/writers/result_json.h"
#include "reports/writers/terminal.h"

namespace limen {
namespace {

Outcome run_check(const Settings& options) {
  const ModelFile model = ModelFile::load(options.text("model"));
  const Plan plan =
      plan_from(options, {.shows_progress = true, .siti_pixels = 1e6 * options.number("siti-megapixels")});
  const int repeats = plan.protocol().repeats();
  std::vector<std::string> warnings = warnings_for(plan, options.number("refresh-hz"));
  std::vector<std::string> notes = plan.notes_and_advice();
  for (std::string& warning : range_warnings(plan, model, 1e6 * options.number("model-megapixels"), notes))
    warnings.push_back(std::move(warning));
  log_warnings(warnings);
  log_notes(notes);
  const ResultTable conditions = plan.condition_table();
  const Geometry& geometry = plan.context().geometry();
  return {Json::object({{"ok", true},
                        {"title", plan.design()->title},
                        {"conditions", table_json(conditions)},
                        {"trials", plan.expected_trials(repeats)},
                        {"minutes", plan.expected_minutes(repeats)},
                        {"pixels_per_degree", geometry.down_ppd},
                        {"distance_cm", geometry.distance_cm},
                        {"warnings", Json::array_of(warnings)},
                        {"notes", Json::array_of(notes)}}),
          fmt::format("{}\n{}\nAbout {} and {:.1f} minutes for each observer.\nView from {:.0f} cm, which gives "
                      "{:.1f} pixels a degree. The protocol fits this display.\n",
                      printable(plan.design()->title), table_text(conditions),
                      counted(nearest_int(plan.expected_trials(repeats)), "trial"), plan.expected_minutes(repeats),
                      geometry.distance_cm, geometry.down_ppd)};
}

}  // namespace

Command check_command() {
  return {"check",
          "List a protocol's conditions, estimate its duration, and report anything that the display cannot show "
          "correctly.",
          "limen check study/protocol.json --display lab.json",
          study_options() +
              Parameters{
                  refresh_option(),
                  model_option("The model that predicts whether each threshold lies within the range of levels"),
                  Parameter::number(
                      "model-megapixels", kUsualModelMegapixels, "",
                      "The maximum amount of stimuli that this model examines, in megapixels. 0 skips the prediction.")
                      .within(0, 1e8),
                  Parameter::number("siti-megapixels", 100, "",
                                    "The amount of each rated source, in megapixels from its start, that is used for "
                                    "its SI and TI. 0 skips them.")
                      .within(0, 1e8)},
          run_check};
}

}  // namespace limen
