#include "analysis/thresholds/thresholds.h"

#include "analysis/thresholds/curve_report.h"
#include "analysis/thresholds/plain_fit.h"
#include "analysis/thresholds/posterior_text.h"
#include "analysis/tracks/tracks.h"

namespace limen {
namespace {

void describe_cell(Cell& cell, const LevelRange& range, int censoring) {
  if (censoring != 0) {
    cell.censored = (censoring > 0) == range.axis.higher_is_easier() ? "above" : "below";
    cell.flags.push_back(censoring_side(cell.counts) == censoring
                             ? fmt::format("no threshold: every answer was {}", censoring > 0 ? "wrong" : "correct")
                             : fmt::format("no threshold: it lies {} the range of levels", cell.censored));
  } else if (cell.estimate.low < range.min_level || cell.estimate.high > range.max_level) {
    cell.flags.emplace_back("the interval reaches past the range of levels");
  }
  if (cell.counts.size() < 2)
    cell.flags.emplace_back(cell.counts.empty() ? "no trials: from the curve alone" : "only one level was shown");
}

Findings analyse_thresholds(const Study& study, const AnalysisOptions& all_options) {
  const Design& design = study.design;
  const ThresholdOptions& options = all_options.thresholds;
  Cells cells(study);
  const auto posterior = std::make_shared<const StudyPosterior>(design, cells, cells.observers.size(), options);
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const Pooled thresholds = posterior->threshold(condition);
    for (int observer = 0; observer < cells.observers.size(); ++observer) {
      Cell& cell = cells.at[condition][observer];
      cell.estimate = thresholds.by_observer[observer];
      if (present(cell.estimate.value)) cell.function = posterior->of(observer).function(condition, observer);
      describe_cell(cell, cells.ranges[condition], posterior->of(observer).censoring(condition, observer));
    }
  }
  cells.for_each([&](int condition, int observer) {
    Cell& cell = cells.at[condition][observer];
    const double guess = std::max(design.guess_of(condition), cells.counted_guess_rate(condition, observer));
    cell.ml_threshold = plain_threshold(cell, cells.ranges[condition], guess, options);
  });
  Findings findings =
      threshold_findings(study, cells, posterior, posterior_method(study, cells, *posterior, options), options);
  if (posterior->curves() != nullptr)
    findings.sections.insert(findings.sections.begin() + 1, curve_section(design, cells, *posterior));
  findings.warnings = posterior_warnings(design, cells, *posterior, options.priors);
  return findings;
}

std::vector<PanelEstimates> estimate_thresholds(const Study& study, const AnalysisOptions& options,
                                                const std::vector<int>& panels, const PowerTerms& terms) {
  const Cells cells(study);
  return threshold_estimates(
      study.design,
      [&](int observers) {
        return std::make_unique<StudyPosterior>(study.design, cells, observers, options.thresholds);
      },
      panels, terms);
}

}  // namespace

AnalysisKind thresholds_analysis() {
  return {"thresholds",     analyse_thresholds, threshold_headlines(),
          choice_columns(), threshold_terms,    estimate_thresholds};
}

}  // namespace limen
