#include "cli/options.h"
#include "core/text.h"
#include "reports/writers/terminal.h"
#include "simulation/model.h"

namespace limen {
namespace {

Outcome run_predict(const Settings& options) {
  const std::string& model = options.text("model");
  const Json description = read_model_description(model);
  const Plan plan = plan_from(options, {.measure_psnr = false, .for_people = false, .checks_gamut = false});
  const Predictions predictions = predict_with(description, model, plan);
  Report report{plan.design()->title, plan.context().warnings(), plan.notes()};
  for (std::string& warning : prediction_warnings(plan, predictions)) {
    add_once(report.warnings, warning);
  }
  report.sections.push_back({.tables = {prediction_table(plan, predictions)}});
  Outcome outcome = report_outcome(options, report, "", {});
  outcome.json.set("model", model).set("tracked", plan.protocol().tracked);
  outcome.text = table_text(report.sections[0].tables[0]);
  return outcome;
}

}  // namespace

Command predict_command() {
  return {"predict",
          "Predict the threshold of every condition with the visibility model, before any observer is tested.",
          "limen predict study/protocol.json --display lab.json",
          study_options() + Parameters{model_option("The visibility model")}, run_predict};
}

}  // namespace limen
