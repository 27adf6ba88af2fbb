#pragma once

#include <optional>

#include "analysis/study/options.h"
#include "analysis/study/study.h"
#include "analysis/study/trial_columns.h"
#include "reports/report.h"
#include "statistics/posterior/threshold_estimates.h"

namespace limen {

/// What an analysis makes of one study.
struct Findings {
  std::vector<Section> sections;
  /// The analysis's part of the methods paragraph: all between the display and the closing sentences.
  std::string methods;
  std::vector<std::string> warnings;
  /// The thresholds, if the analysis finds any, so that they can be compared with another procedure's.
  std::shared_ptr<const ThresholdEstimates> thresholds;
};

/// A condition set against another, or against its own standard.
struct Effect {
  static constexpr int kStandard = -1;

  int condition;
  int against;
};

/// What a simulation of a design should look for.
struct PowerTerms {
  std::vector<Effect> effects;
  /// Effects are ratios, and errors are in percent. Otherwise both are differences, in `unit`.
  bool as_ratio = true;
  std::string unit;
  /// What is estimated: "threshold".
  std::string noun;
  /// The chance rate. Where it is given, it is every condition's standard.
  double chance = kMissing;
  /// If the analysis passes a verdict on each condition: the column for the share of studies that reach it.
  std::optional<ResultColumn> verdict;
};

/// What a study found with some of its observers.
struct PanelEstimates {
  /// The estimates by condition: the first observer's own, if the analysis gives them, and those of the whole panel.
  std::vector<Interval> own;
  std::vector<Interval> pooled;
  std::vector<Interval> effects;
  std::vector<bool> verdicts;
};

struct AnalysisKind {
  /// The name by which MethodTraits::analysis refers to this analysis.
  std::string name;
  Findings (*analyse)(const Study& study, const AnalysisOptions& options);
  /// The tables that the terminal shows.
  std::vector<std::string> headline_tables;
  std::vector<TrialColumn> trial_columns;
  /// `truths` holds the model's value of what is estimated, by condition.
  PowerTerms (*power_terms)(const Design& design, const std::vector<double>& truths);
  /// Gives an entry for each of `panels`, from that many of the study's first journals, each by another observer.
  std::vector<PanelEstimates> (*estimate)(const Study& study, const AnalysisOptions& options,
                                          const std::vector<int>& panels, const PowerTerms& terms);
};

/// An AnalysisKind::estimate for an analysis that takes each panel afresh: `of_panel` is given a study of its journals.
template <PanelEstimates (*of_panel)(const Study& panel, const AnalysisOptions& options, const PowerTerms& terms)>
std::vector<PanelEstimates> each_panel_apart(const Study& study, const AnalysisOptions& options,
                                             const std::vector<int>& panels, const PowerTerms& terms) {
  std::vector<PanelEstimates> all;
  all.reserve(panels.size());
  for (const int observers : panels) {
    Study panel = study;
    panel.journals.resize(observers);
    all.push_back(of_panel(panel, options, terms));
  }
  return all;
}

/// Each condition against the best of its source, or the best of all if it is alone in it. `sign` is -1 where lower is
/// better.
std::vector<Effect> effects_against_best(const Design& design, const std::vector<double>& truths, double sign = 1);
/// Each condition against its baseline, or against the first if none has a baseline.
std::vector<Effect> effects_against_baselines(const Design& design);

}  // namespace limen
