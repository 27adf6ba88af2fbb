#include "analysis/thresholds/threshold_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "analysis/behaviour.h"
#include "analysis/thresholds/threshold_figures.h"
#include "core/text.h"

namespace limen {
namespace {

/// Observers beyond this many are in the tables, and get no figures of their own.
constexpr int kMostDrawnObservers = 12;

Json with_pooled(Json row, std::string_view name, const Pooled& pooled) {
  row = with_interval(std::move(row), name, pooled.overall);
  return row.set("observers", pooled.observers)
      .set("within_ci_low", pooled.within.low)
      .set("within_ci_high", pooled.within.high);
}

constexpr std::string_view kPooledCaption =
    "The 95% interval is Student's across observers, so it speaks for observers in general and is wide when they are "
    "few; the within interval speaks for these observers alone, and stands for both when there is only one.";

ResultTable threshold_table(const Design& design, const ThresholdResults& results, const ThresholdOptions& options) {
  const bool by_series = design.procedure_type() == "limits";
  const std::string method =
      by_series ? "The mean of the descending and the ascending series, with Student's 95% interval."
                : fmt::format(
                      "A maximum-likelihood fit to all trials, at F = {}, with a 95% profile-likelihood interval; "
                      "track_estimate is the mean of the tracks' own estimates.",
                      options.f);
  ResultTable table{"thresholds", "Thresholds",
                    fmt::format("In {}; {} means more sensitive. {}", level_label(design),
                                design.higher_is_easier ? "lower" : "higher", method)};
  for (int observer = 0; observer < results.observers.size(); ++observer) {
    for (int condition = 0; condition < count_of(design.conditions); ++condition) {
      const Cell& cell = results.cells[condition][observer];
      if (cell.trials == 0) continue;
      const Json row =
          Json::object({{"observer", results.observers[observer]}, {"condition", design.conditions[condition].name}});
      table.rows.push(with_interval(row, "threshold", cell.threshold)
                          .merge(Json::object(
                              {{"track_estimate", cell.track_estimate},
                               {"descending", cell.descending},
                               {"ascending", cell.ascending},
                               {"slope", by_series || !present(cell.threshold.value) ? kMissing : cell.function.slope},
                               {"trials", cell.trials},
                               {"tracks", cell.tracks},
                               {"flagged_tracks", cell.flagged_tracks},
                               {"flags", join(cell.flags, "; ")}})));
    }
  }
  return table;
}

ResultTable mean_threshold_table(const Design& design, const ThresholdResults& results) {
  ResultTable table{"mean_thresholds", "Thresholds over all observers",
                    fmt::format("Geometric means, in {}. {} Where the within interval reaches further, the 95% "
                                "interval is widened to hold it.",
                                level_label(design), kPooledCaption)};
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    table.rows.push(with_pooled(Json::object({{"condition", design.conditions[condition].name}}), "threshold",
                                pooled_threshold(results, condition)));
  }
  return table;
}

Section elevation_section(const ThresholdStudy& study) {
  const Design& design = study.study->design;
  const std::string meaning =
      fmt::format("The threshold over its baseline's; {} 1 is masking.", design.higher_is_easier ? "above" : "below");
  ResultTable pooled{"elevations", "Elevations over all observers",
                     fmt::format("{} Geometric means. {}", meaning, kPooledCaption)};
  ResultTable each{"observer_elevations", "Elevations by observer",
                   meaning + " The 95% interval combines those of the two thresholds."};
  for (const Elevation& elevation : study.elevations) {
    const Json names = Json::object({{"condition", design.conditions[elevation.condition].name},
                                     {"baseline", design.conditions[elevation.baseline].name}});
    int flagged = 0;
    for (int observer = 0; observer < study.results.observers.size(); ++observer) {
      const int own = study.results.cells[elevation.condition][observer].flagged_tracks +
                      study.results.cells[elevation.baseline][observer].flagged_tracks;
      flagged += own;
      each.rows.push(with_interval(Json::object({{"observer", study.results.observers[observer]}}).merge(names),
                                   "elevation", elevation.ratio.by_observer[observer])
                         .set("flagged_tracks", own));
    }
    pooled.rows.push(with_pooled(names, "elevation", elevation.ratio).set("flagged_tracks", flagged));
  }
  ResultTable additivity{"additivity", "Additivity: Cr1 with Cr2, against the sum of the two",
                         "predicted is 1 + (Cr1's elevation - 1) + (Cr2's elevation - 1). excess is observed less "
                         "predicted, with its 95% interval: 0 if the effects add."};
  for (const Additivity& sum : estimate_additivity(design, study.results)) {
    const Json row = Json::object({{"condition", design.conditions[sum.both].name},
                                   {"cr1_alone", design.conditions[sum.cr1].name},
                                   {"cr2_alone", design.conditions[sum.cr2].name},
                                   {"observed", sum.observed.overall.value},
                                   {"predicted", sum.predicted.overall.value}});
    additivity.rows.push(
        with_interval(row, "excess", sum.excess.overall)
            .set("consistent_with_sum", sum.excess.overall.bounded() ? Json(sum.excess.overall.covers(0)) : Json()));
  }
  Section section{.heading = "Elevations",
                  .tables = {pooled, additivity, each},
                  .figures = elevation_figures(design, study.elevations)};
  if (study.elevations.empty()) section.paragraphs = {"No condition has a baseline, so there are no elevations."};
  return section;
}

Section track_section(const Study& study, const ThresholdResults& results) {
  ResultTable table{"tracks", "Tracks",
                    "Each track's own estimate, and the rule that ended it. One that did not converge is left out of "
                    "the tracks' mean."};
  for (const Journal* journal : study.journals) {
    for (const TrackRecord& track : journal->tracks) {
      table.rows.push(Json::object({{"observer", journal->session.observer},
                                    {"condition", track.condition},
                                    {"repeat", track.repeat},
                                    {"trials", track.trials},
                                    {"estimate", track.estimate},
                                    {"ending", track.ending},
                                    {"converged", track.converged},
                                    {"touched_limit", track.touched_limit}}));
    }
  }
  Section section{.heading = "Tracks and fits", .tables = {table}};
  for (int observer = 0; observer < std::min(results.observers.size(), kMostDrawnObservers); ++observer) {
    section.figures.push_back(track_figure(study, results, observer));
    if (study.design.procedure_type() != "limits")
      section.figures.push_back(psychometric_figure(study.design, results, observer));
  }
  if (results.observers.size() > kMostDrawnObservers)
    section.paragraphs = {fmt::format("Only the first {} observers are drawn.", kMostDrawnObservers)};
  return section;
}

/// Paired by observer where the same people ran both, and otherwise between the two groups.
Interval threshold_ratio(const ThresholdStudy& first, int in_first, const ThresholdStudy& second, int in_second) {
  std::vector<Interval> ratios;
  for (int observer = 0; observer < first.results.observers.size(); ++observer) {
    const int twin = second.results.observers.find(first.results.observers[observer]);
    if (twin >= 0)
      ratios.push_back(
          ratio_of(second.results.cells[in_second][twin].threshold, first.results.cells[in_first][observer].threshold));
  }
  if (!ratios.empty()) return Pooled::geometric_mean_of(ratios).overall;
  return ratio_of(pooled_threshold(second.results, in_second).overall,
                  pooled_threshold(first.results, in_first).overall);
}

Interval elevation_of(const ThresholdStudy& study, int condition) {
  for (const Elevation& elevation : study.elevations) {
    if (elevation.condition == condition) return elevation.ratio.overall;
  }
  return {};
}

void compare_two(const ThresholdStudy& first, const ThresholdStudy& second, Section& section) {
  const Design& a = first.study->design;
  const Design& b = second.study->design;
  Panel thresholds{.y = {level_label(a)}};
  thresholds.curves = {{a.procedure_type(), Curve::Style::kPoints, 0, {}},
                       {b.procedure_type(), Curve::Style::kPoints, 1, {}}};
  Panel elevations{.y = {"Threshold elevation"}, .curves = thresholds.curves, .reference_y = 1};
  for (int i = 0; i < count_of(a.conditions); ++i) {
    const Json stimulus = Json(a.conditions[i].stimulus).erase(a.tracked);
    const auto same = std::find_if(b.conditions.begin(), b.conditions.end(),
                                   [&](const auto& c) { return Json(c.stimulus).erase(b.tracked) == stimulus; });
    if (same == b.conditions.end()) continue;
    const int j = static_cast<int>(same - b.conditions.begin());
    const std::array threshold{pooled_threshold(first.results, i).overall, pooled_threshold(second.results, j).overall};
    const std::array elevation{elevation_of(first, i), elevation_of(second, j)};
    const Json row = Json::object({{"condition", a.conditions[i].name},
                                   {"first", a.procedure_type()},
                                   {"second", b.procedure_type()},
                                   {"first_threshold", threshold[0].value},
                                   {"second_threshold", threshold[1].value}});
    section.tables[0].rows.push(with_interval(row, "threshold_ratio", threshold_ratio(first, i, second, j))
                                    .set("first_elevation", elevation[0].value)
                                    .set("second_elevation", elevation[1].value));
    for (int which = 0; which < 2; ++which) {
      const double x = count_of(thresholds.x.categories) + 0.16 * which - 0.08;
      thresholds.curves[which].points.push_back({x, threshold[which]});
      elevations.curves[which].points.push_back({x, elevation[which]});
    }
    thresholds.x.categories.push_back(a.conditions[i].name);
  }
  if (thresholds.x.categories.empty()) return;
  elevations.x = thresholds.x;
  const std::string stamp = first.study->simulated() ? "Simulated answers" : "";
  section.figures.push_back(
      {"procedures_thresholds", "Thresholds by procedure", "Geometric means with 95% intervals.", {thresholds}, stamp});
  section.figures.push_back(
      {"procedures_elevations", "Elevations by procedure", "Geometric means with 95% intervals.", {elevations}, stamp});
}

}  // namespace

ThresholdStudy::ThresholdStudy(const Study& analysed, const ThresholdOptions& options)
    : study(&analysed),
      results(estimate_thresholds(analysed, options)),
      elevations(estimate_elevations(analysed.design, results)) {}

std::vector<Section> threshold_sections(const ThresholdStudy& study, const ThresholdOptions& options) {
  const Design& design = study.study->design;
  Section thresholds{
      .heading = "Thresholds",
      .tables = {mean_threshold_table(design, study.results), threshold_table(design, study.results, options)},
      .figures = {sensitivity_figure(design, study.results), threshold_figure(design, study.results)}};
  std::vector<Section> sections{elevation_section(study), std::move(thresholds),
                                track_section(*study.study, study.results),
                                behaviour_section(*study.study, study.results)};
  if (study.elevations.empty()) std::swap(sections[0], sections[1]);
  return sections;
}

std::optional<Section> procedure_comparison(const std::vector<ThresholdStudy>& studies) {
  Section section{.heading = "Procedures compared",
                  .tables = {{"procedure_comparison", "Procedures compared",
                              "threshold_ratio is the second procedure's threshold over the first's, with its 95% "
                              "interval, paired by observer where they ran both."}}};
  for (std::size_t i = 0; i < studies.size(); ++i) {
    for (std::size_t j = i + 1; j < studies.size(); ++j) {
      const Study& a = *studies[i].study;
      const Study& b = *studies[j].study;
      if (a.design.procedure_type() == b.design.procedure_type() || a.design.tracked != b.design.tracked ||
          a.simulated() != b.simulated())
        continue;
      compare_two(studies[i], studies[j], section);
    }
  }
  return section.tables[0].empty() ? std::nullopt : std::optional(section);
}

}  // namespace limen
