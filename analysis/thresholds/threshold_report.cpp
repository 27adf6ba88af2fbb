#include "analysis/thresholds/threshold_report.h"

#include "analysis/behaviour.h"
#include "analysis/methods_text.h"
#include "analysis/thresholds/threshold_figures.h"
#include "analysis/tracks.h"
#include "core/text.h"

namespace limen {
namespace {

ResultTable threshold_table(const Design& design, const Cells& cells, const ThresholdMethod& method) {
  ResultTable table{"thresholds", "Thresholds",
                    fmt::format("In {}; {} means more sensitive. {}{}", level_label(design),
                                design.higher_is_easier ? "lower" : "higher", method.caption, method.criterion)};
  for (int observer = 0; observer < cells.observers.size(); ++observer) {
    for (int condition = 0; condition < count_of(design.conditions); ++condition) {
      const Cell& cell = cells.at[condition][observer];
      if (cell.trials == 0) continue;
      const Json row =
          Json::object({{"observer", cells.observers[observer]}, {"condition", design.conditions[condition].name}});
      table.rows.push(with_interval(row, "threshold", cell.estimate)
                          .set("track_estimate", cell.track_estimate)
                          .set("descending", cell.descending)
                          .set("ascending", cell.ascending)
                          .set("slope", cell.function ? cell.function->slope : kMissing)
                          .set("trials", cell.trials)
                          .set("tracks", cell.tracks)
                          .set("flagged_tracks", cell.flagged_tracks)
                          .set("flags", join(cell.flags, "; "))
                          .set("guess", cell.function ? cell.function->guess : kMissing)
                          .set("p_correct", cell.function ? cell.function->p_correct(cell.estimate.value) : kMissing));
    }
  }
  return table;
}

ResultTable mean_threshold_table(const Design& design, const EstimateGrid& thresholds, const ThresholdMethod& method) {
  ResultTable table{"mean_thresholds", "Thresholds over all observers",
                    fmt::format("Geometric means, in {}.{} {} Where the within interval reaches further, the 95% "
                                "interval is widened to hold it.",
                                level_label(design), method.criterion, kPooledCaption)};
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    table.rows.push(with_pooled(Json::object({{"condition", design.conditions[condition].name}}), "threshold",
                                pooled_threshold(thresholds[condition])));
  }
  return table;
}

ResultTable additivity_table(const Design& design, const EstimateGrid& thresholds) {
  ResultTable table{"additivity", "Additivity: two maskers together, against the sum of the two",
                    "predicted is 1 + (one masker's elevation - 1) + (the other's elevation - 1). excess is observed "
                    "less predicted, with its 95% interval: 0 if the effects add."};
  for (const Additivity& sum : estimate_additivity(design, thresholds)) {
    const Json row = Json::object({{"condition", design.conditions[sum.both].name},
                                   {sum.maskers[0] + "_alone", design.conditions[sum.alone[0]].name},
                                   {sum.maskers[1] + "_alone", design.conditions[sum.alone[1]].name},
                                   {"observed", sum.observed.overall.value},
                                   {"predicted", sum.predicted.overall.value}});
    table.rows.push(
        with_interval(row, "excess", sum.excess.overall)
            .set("consistent_with_sum", sum.excess.overall.bounded() ? Json(sum.excess.overall.covers(0)) : Json()));
  }
  table.rows = with_same_columns(std::move(table.rows));
  return table;
}

Section elevation_section(const Design& design, const Cells& cells, const std::vector<Elevation>& elevations) {
  const std::string meaning =
      fmt::format("The threshold over its baseline's; {} 1 is masking.", design.higher_is_easier ? "above" : "below");
  ResultTable pooled{"elevations", "Elevations over all observers",
                     fmt::format("{} Geometric means. {}", meaning, kPooledCaption)};
  ResultTable each{"observer_elevations", "Elevations by observer",
                   meaning + " The 95% interval combines those of the two thresholds."};
  for (const Elevation& elevation : elevations) {
    const Json names = Json::object({{"condition", design.conditions[elevation.condition].name},
                                     {"baseline", design.conditions[elevation.baseline].name}});
    int flagged = 0;
    for (int observer = 0; observer < cells.observers.size(); ++observer) {
      const int own = cells.at[elevation.condition][observer].flagged_tracks +
                      cells.at[elevation.baseline][observer].flagged_tracks;
      flagged += own;
      each.rows.push(with_interval(Json::object({{"observer", cells.observers[observer]}}).merge(names), "elevation",
                                   elevation.ratio.by_observer[observer])
                         .set("flagged_tracks", own));
    }
    pooled.rows.push(with_pooled(names, "elevation", elevation.ratio).set("flagged_tracks", flagged));
  }
  Section section{.heading = "Elevations",
                  .tables = {pooled, additivity_table(design, cells.estimates()), each},
                  .figures = elevation_figures(design, elevations)};
  if (elevations.empty()) section.paragraphs = {"No condition has a baseline, so there are no elevations."};
  return section;
}

}  // namespace

Findings threshold_findings(const Study& study, const Cells& cells, const ThresholdMethod& method) {
  const Design& design = study.design;
  Findings findings{.methods = tracking_sentences(study) + method.sentences, .thresholds = cells.estimates()};
  const std::vector<Elevation> elevations = estimate_elevations(design, findings.thresholds);
  const ExpectedCorrect expected = [&](int condition, int observer, double level) {
    const std::optional<PsychometricFunction>& function = cells.at[condition][observer].function;
    return function ? function->p_correct(level) : kMissing;
  };
  findings.sections = {
      elevation_section(design, cells, elevations),
      {.heading = "Thresholds",
       .tables = {mean_threshold_table(design, findings.thresholds, method), threshold_table(design, cells, method)},
       .figures = threshold_figures(design, findings.thresholds, method.criterion)},
      track_section(study, cells, {"threshold", method.fitted ? "Proportion correct" : ""}),
      behaviour_section(study, method.fitted ? expected : ExpectedCorrect())};
  if (elevations.empty()) {
    std::swap(findings.sections[0], findings.sections[1]);
  } else {
    findings.methods += "Elevations are geometric means over observers of the threshold over its baseline's. ";
  }
  findings.methods += exclusion_sentences(cells, "threshold");
  return findings;
}

std::vector<std::string> threshold_headlines() {
  return {"elevations", "mean_thresholds", "additivity", "procedure_comparison"};
}

PowerTerms threshold_terms(const Design& design, const std::vector<double>& /*truths*/) {
  return {.effects = effects_against_baselines(design), .noun = "threshold"};
}

std::vector<PanelEstimates> threshold_estimates(const EstimateGrid& thresholds, const std::vector<int>& panels,
                                                const PowerTerms& terms) {
  std::vector<PanelEstimates> all;
  for (const int observers : panels) {
    const EstimateGrid grid = first_observers(thresholds, observers);
    PanelEstimates& found = all.emplace_back();
    for (const std::vector<Interval>& by_observer : grid) {
      found.own.push_back(by_observer[0]);
      found.pooled.push_back(pooled_threshold(by_observer).overall);
    }
    for (const Effect& effect : terms.effects)
      found.effects.push_back(pooled_ratio(grid[effect.condition], grid[effect.against]).overall);
  }
  return all;
}

}  // namespace limen
