#include "analysis/thresholds/procedure_comparison.h"

#include <algorithm>

#include "analysis/study/conditions.h"
#include "analysis/study/levels.h"
#include "analysis/study/method_traits.h"
#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

struct ComparedStudy {
  const Study& study;
  const ThresholdEstimates& estimates;

  Interval elevation(int condition) const {
    const int baseline = study.design.find_condition(study.design.conditions[condition].baseline);
    return baseline < 0 ? Interval() : estimates.contrast(condition, baseline).overall;
  }
};

/// Paired by observer where the same people ran both, and otherwise between the two groups.
Interval threshold_ratio(const ComparedStudy& first, const Pooled& below, const ComparedStudy& second,
                         const Pooled& above) {
  const NameIndex observers = first.study.observers();
  const NameIndex twins = second.study.observers();
  std::vector<Interval> ratios;
  for (int observer = 0; observer < observers.size(); ++observer) {
    if (const int twin = twins.find(observers[observer]); twin >= 0)
      ratios.push_back(ratio_of(above.by_observer[twin], below.by_observer[observer]));
  }
  return ratios.empty() ? ratio_of(above.overall, below.overall) : Pooled::geometric_mean_of(ratios).overall;
}

/// What each condition of a design measures: its stimulus, and those keys of its task that are among `factors`.
std::vector<Json> measured_in(const Design& design, const std::vector<Factor>& factors) {
  std::vector<Json> all;
  for (int i = 0; i < count_of(design.conditions); ++i) {
    Json& measured = all.emplace_back(design.conditions[i].stimulus);
    const Json task = flattened(design.task_of(i), "task.");
    for (const Factor& factor : factors) {
      if (const Json* value = task.find(factor.key)) measured.set(factor.key, *value);
    }
    measured.erase(design.tracked);
  }
  return all;
}

bool agree_on_all(const Json& a, const Json& b) {
  const auto agree = [&](const std::string& key) { return agree_on(a, b, key); };
  return std::all_of(a.keys().begin(), a.keys().end(), agree) && std::all_of(b.keys().begin(), b.keys().end(), agree);
}

/// What else differs between two designs that would change a threshold, in words; empty if nothing does.
std::string confound(const Design& a, const Design& b) {
  if (a.stimulus_type != b.stimulus_type) return "the stimulus's type";
  for (const char* key : {"mean_luminance_cd_m2", "dither"}) {
    if (!agree_on(a.viewing, b.viewing, key)) return fmt::format("viewing.{}", key);
  }
  const double scale =
      a.viewing["pixels_per_degree"].number_or_missing() / b.viewing["pixels_per_degree"].number_or_missing();
  if (std::abs(scale - 1) > 0.01) return "pixels per degree";
  // The method of limits cannot use a forced choice, so its task is part of the procedure.
  const bool own_task = traits_of(a, 0).analysis != traits_of(b, 0).analysis;
  if (!own_task && !(a.task["type"] == b.task["type"])) return "task.type";
  const Json first = flattened(a.task);
  const Json second = flattened(b.task);
  for (const std::string& key : first.keys()) {
    const bool harmless =
        contains({"type", "practice_trials", "break_every", "gap_s", "repeat_late_trials", "catch_rate"}, key) ||
        key.starts_with("keys");
    if (!harmless && second.find(key) != nullptr && !agree_on(first, second, key)) return "task." + key;
  }
  return "";
}

void compare_two(const ComparedStudy& first, const ComparedStudy& second, Section& section) {
  const Design& a = first.study.design;
  const Design& b = second.study.design;
  std::vector<Factor> factors = factors_of(a);
  for (Factor& factor : factors_of(b)) factors.push_back(std::move(factor));
  const std::vector<Json> in_a = measured_in(a, factors);
  const std::vector<Json> in_b = measured_in(b, factors);
  Panel thresholds{.y = {level_label(a)}};
  thresholds.curves = {{a.procedure_type(), Curve::Style::kPoints, 0, {}},
                       {b.procedure_type(), Curve::Style::kPoints, 1, {}}};
  Panel elevations{.y = {"Threshold elevation"}, .curves = thresholds.curves, .reference_y = 1};
  for (int i = 0; i < count_of(a.conditions); ++i) {
    const auto same = std::find_if(in_b.begin(), in_b.end(), [&](const Json& j) { return agree_on_all(in_a[i], j); });
    if (same == in_b.end()) continue;
    const int j = static_cast<int>(same - in_b.begin());
    const std::array pooled{first.estimates.threshold(i), second.estimates.threshold(j)};
    const std::array threshold{pooled[0].overall, pooled[1].overall};
    const std::array elevation{first.elevation(i), second.elevation(j)};
    section.tables[0]
        .add_row()
        .set(kConditionColumn, a.conditions[i].label())
        .set({"first", "First", "", "The type of the first procedure."}, a.procedure_type())
        .set({"second", "Second", "", "The type of the second procedure."}, b.procedure_type())
        .set({"first_threshold", "First threshold", "", "The mean threshold by the first procedure."},
             threshold[0].value)
        .set({"second_threshold", "Second threshold", "", "The mean threshold by the second procedure."},
             threshold[1].value)
        .set({"threshold_ratio", "Threshold ratio", "", "The second procedure's threshold divided by the first's."},
             threshold_ratio(first, pooled[0], second, pooled[1]))
        .set({"first_elevation", "First elevation", "", "The threshold elevation by the first procedure."},
             elevation[0].value)
        .set({"second_elevation", "Second elevation", "", "The threshold elevation by the second procedure."},
             elevation[1].value);
    for (int which = 0; which < 2; ++which) {
      const double x = count_of(thresholds.x.categories) + 0.16 * which - 0.08;
      thresholds.curves[which].points.push_back({x, threshold[which]});
      elevations.curves[which].points.push_back({x, elevation[which]});
    }
    thresholds.x.categories.push_back(plain_name(a.conditions[i].label()));
  }
  if (thresholds.x.categories.empty()) return;
  elevations.x = thresholds.x;
  const std::string stamp = first.study.simulated() ? "Simulated answers" : "";
  section.figures.push_back(
      {"procedures_thresholds", "Thresholds by procedure", "Geometric means with 95% intervals.", {thresholds}, stamp});
  section.figures.push_back(
      {"procedures_elevations", "Elevations by procedure", "Geometric means with 95% intervals.", {elevations}, stamp});
}

}  // namespace

std::optional<Section> procedure_comparison(const std::vector<Study>& studies, const std::vector<Findings>& findings,
                                            std::vector<std::string>& notes) {
  Section section{
      .heading = "Procedures compared",
      .tables = {ResultTable{"procedure_comparison", "Procedures compared",
                             "threshold_ratio is the second procedure's threshold over the first's, with its 95% "
                             "interval, paired by observer where they ran both."}}};
  for (std::size_t i = 0; i < studies.size(); ++i) {
    for (std::size_t j = i + 1; j < studies.size(); ++j) {
      const Study& a = studies[i];
      const Study& b = studies[j];
      if (!findings[i].thresholds || !findings[j].thresholds ||
          a.design.procedure_type() == b.design.procedure_type() || a.design.tracked != b.design.tracked ||
          a.simulated() != b.simulated())
        continue;
      const std::string cause = confound(a.design, b.design);
      if (findings[i].thresholds->scale().is_signed() || findings[j].thresholds->scale().is_signed()) continue;
      if (cause.empty()) {
        compare_two({a, *findings[i].thresholds}, {b, *findings[j].thresholds}, section);
      } else {
        notes.push_back(
            fmt::format("The procedures of \"{}\" and \"{}\" are not compared, since they also differ in {}.", a.label,
                        b.label, cause));
      }
    }
  }
  return section.tables[0].empty() ? std::nullopt : std::optional(section);
}

}  // namespace limen
