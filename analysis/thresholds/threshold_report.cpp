#include "analysis/thresholds/threshold_report.h"

#include "analysis/study/methods_text.h"
#include "analysis/thresholds/elevations.h"
#include "analysis/thresholds/threshold_figures.h"
#include "analysis/tracks/behaviour.h"
#include "analysis/tracks/tracks.h"
#include "core/text.h"
#include "reports/finding.h"
#include "reports/labels.h"

namespace limen {
namespace {

ResultTable threshold_table(const Design& design, const Cells& cells, const ThresholdMethod& method) {
  ResultTable table{"thresholds", "Thresholds",
                    fmt::format("In {}; {} means more sensitive. {}{}", level_label(design),
                                design.higher_is_easier ? "lower" : "higher", method.caption, method.criterion)};
  for (int observer = 0; observer < cells.observers.size(); ++observer) {
    for (int condition = 0; condition < count_of(design.conditions); ++condition) {
      const Cell& cell = cells.at[condition][observer];
      if (cell.trials == 0 && !present(cell.estimate.value)) continue;
      const std::optional<PsychometricFunction>& function = cell.function;
      table.add_row()
          .set(kObserverColumn, cells.observers[observer])
          .set(kConditionColumn, design.conditions[condition].label())
          .set(level_column(design, "threshold", "Threshold", "The observer's threshold."), cell.estimate)
          .set(level_column(design, "ml_threshold", "Maximum-likelihood threshold",
                            "The threshold of a fit to these trials alone."),
               cell.ml_threshold)
          .set(level_column(design, "track_estimate", "Tracks' own estimate", "The mean of the tracks that converged."),
               cell.track_estimate)
          .set(level_column(design, "descending", "Descending series", "The mean of the descending series."),
               cell.descending)
          .set(level_column(design, "ascending", "Ascending series", "The mean of the ascending series."),
               cell.ascending)
          .set(kSlopeColumn, function ? function->slope : kMissing)
          .set(kTrialsColumn, cell.trials)
          .set(kTracksColumn, cell.tracks)
          .set(kFlaggedTracksColumn, cell.flagged_tracks)
          .set(kFlagsColumn, join(cell.flags, "; "))
          .set(kGuessColumn, function ? function->guess : kMissing)
          .set(kLapseColumn, function ? function->lapse : kMissing)
          .set({"p_correct", "Proportion correct at threshold", "", "The fitted proportion correct at the threshold."},
               function ? function->p_correct(cell.estimate.value) : kMissing)
          .set({"censored", "Beyond the range", "", "Whether the threshold lies above or below the range of levels."},
               ResultValue::unless_empty(cell.censored));
    }
  }
  return table;
}

}  // namespace

Findings threshold_findings(const Study& study, const Cells& cells, std::shared_ptr<const ThresholdEstimates> estimates,
                            const ThresholdMethod& method, const ThresholdOptions& options) {
  const Design& design = study.design;
  const ThresholdScale& scale = estimates->scale();
  ResultTable mean_table{
      "mean_thresholds", "Thresholds over all observers",
      fmt::format("In {}. {}{} {}", level_label(design), means_caption(scale), method.criterion, kPooledCaption)};
  const ResultColumn threshold = level_column(design, "threshold", "Threshold", "The mean threshold over observers.");
  std::vector<Pooled> means;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const Pooled& mean = means.emplace_back(estimates->threshold(condition));
    mean_table.add_row()
        .set(kConditionColumn, design.conditions[condition].label())
        .set(threshold, mean)
        .set(kCensoredObserversColumn, mean.censored);
  }
  const ExpectedCorrect expected = [&](int condition, int observer, double level) {
    const std::optional<PsychometricFunction>& function = cells.at[condition][observer].function;
    return function ? function->p_correct(level) : kMissing;
  };
  Findings findings{
      .sections = {elevation_section(study, cells, *estimates, options.contrasts),
                   {.heading = "Thresholds",
                    .tables = {mean_table, threshold_table(design, cells, method)},
                    .figures = threshold_figures(design, scale, means, method.criterion),
                    .finding = range_finding(mean_table, threshold, key_words(design.tracked) + " threshold",
                                             level_unit(design))},
                   track_section(study, cells, {"threshold", method.fitted ? "Proportion correct" : ""}),
                   behaviour_section(study, method.fitted ? expected : ExpectedCorrect())},
      .methods = tracking_sentences(study) + method.sentences};
  if (findings.sections[0].tables[0].empty()) {
    std::swap(findings.sections[0], findings.sections[1]);
  } else {
    findings.methods += scale.is_signed()
                            ? "Effects are means over observers of the threshold less its baseline's. "
                            : "Elevations are geometric means over observers of the threshold over its baseline's. ";
  }
  findings.methods += exclusion_sentences(cells, "threshold");
  findings.thresholds = std::move(estimates);
  return findings;
}

std::vector<std::string> threshold_headlines() {
  return {"elevations", "contrasts", "mean_thresholds", "form_parameters", "additivity", "procedure_comparison"};
}

PowerTerms threshold_terms(const Design& design, const std::vector<double>& /*truths*/) {
  return {effects_against_baselines(design),
          !ThresholdScale(whole_range(level_ranges({"", design, {}})).limits()).is_signed(), level_label(design),
          "threshold"};
}

std::vector<PanelEstimates> threshold_estimates(
    const Design& design, const std::function<std::unique_ptr<ThresholdEstimates>(int)>& with_observers,
    const std::vector<int>& panels, const PowerTerms& terms) {
  const auto thresholds_of = [&](const ThresholdEstimates& estimates) {
    std::vector<Interval> thresholds(design.conditions.size());
    for (int c = 0; c < count_of(thresholds); ++c) thresholds[c] = estimates.threshold(c).overall;
    return thresholds;
  };
  std::vector<PanelEstimates> all;
  for (const int observers : panels) {
    const std::unique_ptr<ThresholdEstimates> estimates = with_observers(observers);
    PanelEstimates& found = all.emplace_back(PanelEstimates{.pooled = thresholds_of(*estimates)});
    found.own = all.size() > 1 ? all[0].own : (observers == 1 ? found.pooled : thresholds_of(*with_observers(1)));
    for (const Effect& effect : terms.effects)
      found.effects.push_back(estimates->contrast(effect.condition, effect.against).overall);
  }
  return all;
}

}  // namespace limen
