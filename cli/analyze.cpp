#include "analysis/analysis.h"
#include "cli/options.h"
#include "cli/quality_options.h"
#include "core/system/files.h"
#include "publishing/stimulus_pictures.h"
#include "publishing/trials_csv.h"

namespace limen {
namespace {

Outcome run_analyze(const Settings& options) {
  GivenMetrics metrics(options);
  AnalysisOptions analysis{threshold_options_from(options),
                           score_options_from(options),
                           options.boolean("pool"),
                           scaling_options_from(options),
                           {factor_options_from(options), metrics.values()}};
  analysis.thresholds.f = options.number("threshold-f");
  analysis.thresholds.contrasts = optional_texts(options, "contrast");
  const std::vector<std::string> paths = options.value("JOURNAL_OR_DIR").texts();
  const auto [journals, amendments, notes] = journals_from(options);
  Report report = analyse(journals, analysis, amendments);
  report.notes.insert(report.notes.begin(), notes.begin(), notes.end());
  metrics.account_in(report);
  illustrate(report, journals, options.integer("pictures"), optional_text(options, "study"));
  if (report.stimuli.empty() && !report.stimuli_caption.empty()) log_notes({report.stimuli_caption});
  std::vector<std::string> shown = headline_tables();
  if (metrics.values()) shown.emplace_back("metrics");
  const std::string folder = options.has("out")
                                 ? options.text("out")
                                 : join_path(is_folder(paths[0]) ? paths[0] : folder_of(paths[0]), "report");
  write_file(join_path(folder, "trials.csv"), trials_csv(journals).text);
  return report_outcome(options, std::move(report), folder, shown);
}

}  // namespace

Command analyze_command() {
  return {"analyze", "Turn journals into thresholds, elevations or scores, with tables, figures and a report.",
          "limen analyze study/journals --out study/report",
          journal_options() +
              Parameters{
                  Parameter::text("out", {}, "The folder for the report. By default, report beside the first journal."),
                  Parameter::texts(
                      "contrast", {},
                      "Two conditions whose thresholds are to be compared, as \"A vs B\". It may be repeated."),
                  Parameter::number("threshold-f", 0.5, "",
                                    "The point on the psychometric function (0 to 1, before guessing and lapses) that "
                                    "defines the threshold.")
                      .within(0.001, 0.999),
                  Parameter::integer("pictures", kUsualPicturedConditions, "",
                                     "The number of conditions whose stimuli the report shows. With 0, the study's "
                                     "picture and video files are not read.")
                      .within(0, 100),
                  study_folder_option(),
                  Parameter::boolean("pool", false,
                                     "Analyse different protocols as one, matching their conditions by name.")} +
              threshold_options() + score_options() + scaling_options() + factor_options() + metric_options(),
          run_analyze};
}

}  // namespace limen
