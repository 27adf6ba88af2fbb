#include "analysis/thresholds/threshold_figures.h"

#include <algorithm>
#include <map>

#include "analysis/study/condition_figures.h"
#include "analysis/study/levels.h"
#include "reports/labels.h"

namespace limen {
namespace {

/// The number of the one contrast in which a condition differs from its baseline; -1 if there is not just one.
int masker_factor(const std::vector<Factor>& factors, const Elevation& elevation) {
  std::vector<int> found;
  for (int i = 0; i < count_of(factors); ++i) {
    const Json& own = factors[i].values[elevation.condition];
    const Json& baseline = factors[i].values[elevation.baseline];
    if (factors[i].key.ends_with("contrast") && own.is_number() && baseline.is_number() && !(own == baseline))
      found.push_back(i);
  }
  return found.size() == 1 ? found[0] : -1;
}

std::vector<Figure> sensitivity_figures(const std::string& tracked, const std::vector<Factor>& factors,
                                        std::vector<ConditionPoint> points, const std::string& criterion) {
  const std::string group = tracked.substr(0, tracked.rfind('.') + 1);
  if (tracked != group + "contrast") return {};
  for (ConditionPoint& point : points) point.y = point.y.mapped([](double level) { return 1 / std::abs(level); });
  std::vector<Figure> figures;
  for (const auto& [key, label] : {std::pair("frequency_cpd", "Spatial frequency (cy/deg)"),
                                   {"flicker_hz", "Flicker frequency (Hz)"},
                                   {"drift_hz", "Drift frequency (Hz)"}}) {
    const std::string wanted = group + key;
    const auto x = std::find_if(factors.begin(), factors.end(), [&](const Factor& f) { return f.key == wanted; });
    if (x == factors.end()) continue;
    const Figure blank{
        figures.empty() ? "sensitivity" : "sensitivity_" + wanted,
        "Contrast sensitivity",
        "One over the threshold contrast: geometric means with 95% intervals. Higher is more sensitive." + criterion,
        {{.y = {"Contrast sensitivity", true}}}};
    Panel& panel = figures.emplace_back(plotted_against(blank, factors, *x, points)).panels[0];
    panel.x.label = label;
    prefer_logarithmic_x(panel, 1);
  }
  return figures;
}

}  // namespace

std::string means_caption(const ThresholdScale& scale) {
  return scale.is_signed() ? "Arithmetic means over observers." : "Geometric means over observers.";
}

std::vector<Figure> elevation_figures(const Design& design, const ThresholdScale& scale,
                                      const std::vector<Elevation>& elevations) {
  const std::vector<Factor> factors = factors_of(design);
  const double none = scale.contrast(0);
  const Panel blank{.y = {scale.is_signed() ? "Threshold minus baseline" : "Threshold elevation"}, .reference_y = none};
  const std::string caption =
      fmt::format("{} Bars are 95% intervals. {} {} is masking, and the other side facilitation.", means_caption(scale),
                  scale.direction() > 0 ? "Above" : "Below", none);
  std::map<int, std::vector<ConditionPoint>> by_masker;
  std::map<int, double> baseline_x;
  Panel by_condition = blank;
  for (const Elevation& elevation : elevations) {
    const int masker = masker_factor(factors, elevation);
    by_masker[masker].push_back({elevation.condition, elevation.effect.overall});
    if (masker >= 0) baseline_x[masker] = factors[masker].values[elevation.baseline].number();
    add_category(by_condition, design.conditions[elevation.condition].label(), elevation.effect);
  }
  std::vector<Figure> figures;
  for (const auto& [masker, x] : baseline_x) {
    const std::string& key = factors[masker].key;
    figures.push_back(plotted_against({"elevation_" + key, "Elevation against " + key_words(key), caption, {blank}},
                                      factors, factors[masker], by_masker[masker]));
    for (Curve& curve : figures.back().panels[0].curves) {
      const auto after = std::partition_point(curve.points.begin(), curve.points.end(),
                                              [x = x](const PlotPoint& point) { return point.x <= x; });
      curve.points.insert(after, {x, {none}});
    }
  }
  if (by_masker.contains(-1)) {
    for (Figure& figure : plotted_against_each({"elevation", "Elevation", caption, {blank}}, factors, by_masker[-1])) {
      // Against one of several maskers, it would pass for that masker's own effect.
      if (!figure.name.ends_with("contrast")) figures.push_back(std::move(figure));
    }
    figures.push_back({"elevations", "Elevation by condition", caption + " Each observer is in grey.", {by_condition}});
  }
  return figures;
}

std::vector<Figure> threshold_figures(const Design& design, const ThresholdScale& scale,
                                      const std::vector<Pooled>& means, const std::string& criterion) {
  const std::vector<Factor> factors = factors_of(design);
  const Panel blank{.y = {"Threshold " + level_label(design), all_logarithmic(design)}};
  Panel by_condition = blank;
  std::vector<ConditionPoint> points;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const Pooled& pooled = means[condition];
    add_category(by_condition, design.conditions[condition].label(), pooled);
    points.push_back({condition, pooled.overall});
  }
  std::vector<Figure> figures;
  if (!scale.is_signed()) figures = sensitivity_figures(design.tracked, factors, points, criterion);
  const std::string caption = means_caption(scale) + " Bars are 95% intervals." + criterion;
  for (Figure& figure : plotted_against_each({"thresholds", "Threshold", caption, {blank}}, factors, points))
    figures.push_back(std::move(figure));
  figures.push_back({"thresholds", "Threshold by condition", caption + " Each observer is in grey.", {by_condition}});
  return figures;
}

}  // namespace limen
