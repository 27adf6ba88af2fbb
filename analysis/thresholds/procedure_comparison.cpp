#include "analysis/thresholds/procedure_comparison.h"

#include <algorithm>

#include "analysis/conditions.h"
#include "analysis/levels.h"
#include "analysis/thresholds/elevations.h"

namespace limen {
namespace {

struct ComparedStudy {
  const Study& study;
  const EstimateGrid& thresholds;

  Interval elevation(int condition) const {
    const int baseline = study.design.find_condition(study.design.conditions[condition].baseline);
    return baseline < 0 ? Interval() : pooled_ratio(thresholds[condition], thresholds[baseline]).overall;
  }
};

/// Paired by observer where the same people ran both, and otherwise between the two groups.
Interval threshold_ratio(const ComparedStudy& first, int in_first, const ComparedStudy& second, int in_second) {
  const NameIndex observers = first.study.observers();
  const NameIndex twins = second.study.observers();
  std::vector<Interval> ratios;
  for (int observer = 0; observer < observers.size(); ++observer) {
    if (const int twin = twins.find(observers[observer]); twin >= 0)
      ratios.push_back(ratio_of(second.thresholds[in_second][twin], first.thresholds[in_first][observer]));
  }
  if (!ratios.empty()) return Pooled::geometric_mean_of(ratios).overall;
  return ratio_of(pooled_threshold(second.thresholds[in_second]).overall,
                  pooled_threshold(first.thresholds[in_first]).overall);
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
    const std::array threshold{pooled_threshold(first.thresholds[i]).overall,
                               pooled_threshold(second.thresholds[j]).overall};
    const std::array elevation{first.elevation(i), second.elevation(j)};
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
  const std::string stamp = first.study.simulated() ? "Simulated answers" : "";
  section.figures.push_back(
      {"procedures_thresholds", "Thresholds by procedure", "Geometric means with 95% intervals.", {thresholds}, stamp});
  section.figures.push_back(
      {"procedures_elevations", "Elevations by procedure", "Geometric means with 95% intervals.", {elevations}, stamp});
}

}  // namespace

std::optional<Section> procedure_comparison(const std::vector<Study>& studies, const std::vector<Findings>& findings) {
  Section section{.heading = "Procedures compared",
                  .tables = {{"procedure_comparison", "Procedures compared",
                              "threshold_ratio is the second procedure's threshold over the first's, with its 95% "
                              "interval, paired by observer where they ran both."}}};
  for (std::size_t i = 0; i < studies.size(); ++i) {
    for (std::size_t j = i + 1; j < studies.size(); ++j) {
      const Study& a = studies[i];
      const Study& b = studies[j];
      if (findings[i].thresholds.empty() || findings[j].thresholds.empty() ||
          a.design.procedure_type() == b.design.procedure_type() || a.design.tracked != b.design.tracked ||
          a.simulated() != b.simulated())
        continue;
      compare_two({a, findings[i].thresholds}, {b, findings[j].thresholds}, section);
    }
  }
  return section.tables[0].empty() ? std::nullopt : std::optional(section);
}

}  // namespace limen
