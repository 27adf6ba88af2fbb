#include "analysis/tracks/standards.h"

#include <algorithm>

#include "analysis/study/condition_figures.h"
#include "analysis/study/levels.h"

namespace limen {
namespace {

Interval against_standard(const Interval& estimate, double standard, bool as_ratio) {
  return estimate.mapped([&](double level) { return as_ratio ? level / standard : level - standard; });
}

}  // namespace

Pooled pooled_on_scale(const std::vector<Interval>& by_observer, bool logarithmic) {
  return logarithmic ? Pooled::geometric_mean_of(by_observer) : Pooled::mean_of(by_observer);
}

void add_standard_columns(const Design& design, int condition, const Interval& estimate, bool logarithmic,
                          ResultRow row) {
  const double standard = design.conditions[condition].standard;
  const Interval relative = against_standard(estimate, standard, logarithmic);
  const ResultColumn ratio("ratio", "Ratio", "", "The estimate divided by the standard.");
  const ResultColumn difference = level_column(design, "difference", "Difference", "The estimate minus the standard.");
  row.set(standard_column(design), standard)
      .set(ratio.prefixed("ratio_"), logarithmic ? relative : Interval())
      .set(difference.prefixed("difference_"), logarithmic ? Interval() : relative);
}

std::vector<Figure> standard_figures(const Design& design, const std::vector<Pooled>& means, const std::string& name,
                                     const std::string& noun) {
  const double first = design.conditions[0].standard;
  const bool one_standard = std::all_of(design.conditions.begin(), design.conditions.end(),
                                        [&](const ConditionRecord& c) { return c.standard == first; });
  const Panel panel{.y = {noun + ": " + level_label(design), all_logarithmic(design)},
                    .reference_y = one_standard ? first : kMissing};
  const std::string caption = std::string("Means over observers, on the procedure's scale, with 95% intervals.") +
                              (one_standard ? " The dashed line is the standard." : "");
  Panel by_condition = panel;
  Curve standards{"Standard", Curve::Style::kPoints, 1, {}};
  std::vector<ConditionPoint> points;
  for (int i = 0; i < count_of(means); ++i) {
    add_category(by_condition, design.conditions[i].label(), means[i]);
    standards.points.push_back({i + 0.12, {design.conditions[i].standard}});
    points.push_back({i, means[i].overall});
  }
  if (!one_standard) by_condition.curves.push_back(std::move(standards));
  std::vector<Figure> figures = plotted_against_each({name, noun, caption, {panel}}, factors_of(design), points);
  figures.push_back({name, noun + " by condition", caption + " Each observer is in grey.", {by_condition}});
  return figures;
}

PowerTerms terms_with_standards(const Design& design, std::string noun) {
  PowerTerms terms{{}, all_logarithmic(design), level_label(design), std::move(noun)};
  for (int i = 0; i < count_of(design.conditions); ++i) {
    const double standard = design.conditions[i].standard;
    if (present(standard) && (!terms.as_ratio || standard > 0)) terms.effects.push_back({i, Effect::kStandard});
  }
  for (const Effect& effect : effects_against_baselines(design)) terms.effects.push_back(effect);
  return terms;
}

std::vector<PanelEstimates> estimates_with_standards(const Study& study, const EstimateGrid& estimates,
                                                     const std::vector<int>& panels, const PowerTerms& terms) {
  const std::vector<LevelRange> ranges = level_ranges(study);
  std::vector<PanelEstimates> all;
  for (const int observers : panels) {
    const EstimateGrid grid = first_observers(estimates, observers);
    PanelEstimates& found = all.emplace_back();
    for (std::size_t condition = 0; condition < grid.size(); ++condition) {
      found.own.push_back(grid[condition][0]);
      found.pooled.push_back(pooled_on_scale(grid[condition], ranges[condition].axis.is_logarithmic()).overall);
    }
    for (const auto [condition, against] : terms.effects) {
      found.effects.push_back(
          against == Effect::kStandard
              ? against_standard(found.pooled[condition], study.design.conditions[condition].standard, terms.as_ratio)
              : (terms.as_ratio ? pooled_ratio : pooled_difference)(grid[condition], grid[against]).overall);
    }
  }
  return all;
}

}  // namespace limen
