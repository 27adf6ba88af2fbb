#include "cli/options.h"
#include "cli/table_options.h"
#include "core/system/files.h"
#include "core/text.h"
#include "prediction/fit/fit_results.h"

namespace limen {
namespace {

std::vector<const ModelTerm*> terms_from(const Settings& options) {
  std::vector<const ModelTerm*> terms;
  std::vector<std::string> known;
  const std::vector<std::string> names = items_given(options, "parameters");
  for (const ModelTerm& term : model_terms()) {
    const std::string& name = known.emplace_back(term.declared.name);
    // The paper's maskers stay far below the ceiling, so fitting it would only widen the other intervals.
    const bool is_usual = name == "gain" || (term.is_colour_term && name != "colour_ceiling");
    if (names.empty() ? is_usual : contains(names, name)) terms.push_back(&term);
  }
  for (const std::string& name : names) {
    if (!contains(known, name))
      refuse("--parameters: \"{}\" is not a parameter of the model.{} limen describe models lists them.", name,
             suggestion(name, known));
  }
  return terms;
}

ThresholdData data_from(const Settings& options) {
  ThresholdData data;
  std::vector<std::string> journals;
  for (const std::string& path : options.value("JOURNALS_OR_TABLE").texts()) {
    if (absolute_path(path) == absolute_path(options.text("out"))) refuse("--out would replace {}.", path);
    if (is_folder(path) || extension_of(path) == ".jsonl") {
      journals.push_back(path);
    } else {
      add_threshold_table(path, table_options_from(options),
                          {optional_text(options, "protocol"), optional_text(options, "display")}, data);
    }
  }
  if (journals.size() == options.value("JOURNALS_OR_TABLE").size()) {
    for (const char* name : {"protocol", "columns", "where"}) {
      if (options.given(name)) refuse("--{} is for a table. Journals hold their own protocols.", name);
    }
    if (options.given("display"))
      data.notes.emplace_back("--display was not used, since each journal holds its own display.");
  }
  if (!journals.empty()) add_journals(journals, optional_text(options, "study"), options.boolean("share-gains"), data);
  if (data.thresholds.empty()) refuse("there is no threshold to fit. {}", join(data.warnings, " "));
  return data;
}

std::optional<int> anchor_from(const Settings& options, const ThresholdData& data) {
  if (!options.has("anchor")) return std::nullopt;
  const std::string& name = options.text("anchor");
  const int group = data.groups.find(name);
  if (group < 0) refuse("--anchor: there is no group \"{}\".{}", name, suggestion(name, data.groups.names()));
  return group;
}

Outcome run_model_fit(const Settings& options) {
  const std::string& out = options.text("out");
  if (is_folder(out)) refuse("--out: {} is a folder. Give the name of the model file to write.", out);
  const ModelFile start = ModelFile::load(options.text("model"));
  const std::vector<const ModelTerm*> terms = terms_from(options);
  const ThresholdData data = data_from(options);
  const ModelFit fit = fit_model(
      data, {start.values, terms, anchor_from(options, data), options.integer("folds"), options.seed("seed")});
  write_file(out, fitted_description(data, start, fit).dump(2) + "\n");
  Outcome outcome = report_outcome(options, model_fit_report(data, start, fit), without_extension(out) + "-fit",
                                   {"parameters", "errors"});
  outcome.json.set("model", out).set("simulated", data.simulated);
  outcome.text += "Model: " + printable(out) + "\n";
  return outcome;
}

}  // namespace

Command model_fit_command() {
  Parameters table = table_options("those that the manual's page on visibility lists");
  std::erase_if(table, [](const Parameter& option) { return option.name == "by"; });
  return {
      "model fit", "Fit the visibility model to journals, or to a table of thresholds.",
      "limen model fit figure6/journals figure9/journals --parameters gain,cr1_masking,cr2_masking --out "
      "lab-model.json",
      Parameters{
          Parameter::texts("JOURNALS_OR_TABLE", {}, "Journals, folders of them, or tables of thresholds.").required(),
          Parameter::text("out", {}, "The model file to write. The report is written to a folder beside it.")
              .required(),
          Parameter::texts("parameters", {},
                           "The model parameters to fit, separated by commas. By default they are gain and the "
                           "parameters for colour's effect on luminance, except colour_ceiling."),
          model_option(
              "The model that gives the starting values, and the values of the parameters that are not fitted"),
          Parameter::integer("folds", 5, "",
                             "The number of cross-validation folds that the stimuli are divided into. With 0, there is "
                             "no cross-validation.")
              .within(0, 1000),
          seed_option(1, "The random seed for dividing the stimuli into folds."),
          Parameter::boolean("share-gains", false,
                             "Fit one gain per observer for all studies, instead of a separate gain for each study."),
          Parameter::text(
              "anchor", {},
              "The data set whose gain becomes the model's gain. By default, the mean gain of all data sets is used."),
          study_folder_option(),
          Parameter::text("protocol", {}, "The protocol that defines the conditions named in a table of thresholds."),
          Parameter::text("display", {},
                          "The profile of the display on which a table's thresholds were measured, or \"nominal\".")} +
          table,
      run_model_fit};
}

}  // namespace limen
