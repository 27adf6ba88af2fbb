#include "analysis/thresholds/threshold_figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/fits/fit_report.h"
#include "core/text.h"

namespace limen {
namespace {

/// A point of a condition, to be placed on a curve by its stimulus.
struct Placed {
  const Json* stimulus;
  PlotPoint point;
};

std::string setting_label(const std::string& key, const Json& value, const std::string& x_key) {
  const std::string group = x_key.substr(0, x_key.find('.') + 1);
  const std::string name = key.starts_with(group) ? key.substr(group.size()) : key;
  if (name == "frequency_cpd") return readable(value) + " cy/deg";
  if (name == "orientation_deg") return readable(value) + "°";
  if (name.ends_with("axis") && value.is_text() && !value.text().empty())
    return replace_all(replace_all(value.text(), "a", "A"), "cr", "Cr");
  return name + " " + readable(value);
}

/// One curve for each combination of the settings, other than `x_key`, that differ among the points.
std::vector<Curve> curves_by_setting(const std::vector<Placed>& placed, const std::string& x_key) {
  const Json& first = *placed.front().stimulus;
  std::vector<std::string> varying;
  for (const std::string& key : first.keys()) {
    const auto differs = [&](const Placed& p) { return !((*p.stimulus)[key] == first[key]); };
    if (key != x_key && std::any_of(placed.begin(), placed.end(), differs)) varying.push_back(key);
  }
  NameIndex labels;
  std::vector<Curve> curves;
  for (const Placed& p : placed) {
    std::vector<std::string> parts;
    parts.reserve(varying.size());
    for (const std::string& key : varying) parts.push_back(setting_label(key, (*p.stimulus)[key], x_key));
    const int number = labels.add(join(parts, ", "));
    if (number == count_of(curves)) curves.push_back({labels[number], Curve::Style::kLinePoints, number, {}});
    curves[number].points.push_back(p.point);
  }
  return curves;
}

void sort_by_x(Curve& curve) {
  std::stable_sort(curve.points.begin(), curve.points.end(),
                   [](const PlotPoint& a, const PlotPoint& b) { return a.x < b.x; });
}

/// The one contrast in which a stimulus differs from its baseline's; empty if there is not just one.
std::string masker_key(const Json& stimulus, const Json& baseline) {
  std::vector<std::string> keys;
  for (const std::string& key : stimulus.keys()) {
    if (key.ends_with("contrast") && stimulus[key].is_number() && baseline[key].is_number() &&
        !(stimulus[key] == baseline[key]))
      keys.push_back(key);
  }
  return keys.size() == 1 ? keys[0] : "";
}

std::string masker_label(const std::string& key) {
  if (key.starts_with("cr")) return fmt::format("Cr{} masker contrast (pooled cone contrast)", key[2]);
  return key == "rms_contrast" ? "Texture RMS contrast"
                               : replace_all(replace_all(key, "masker.", "Masker "), "pedestal.", "Pedestal ");
}

/// Each observer in grey, and the mean with its interval.
void add_category(Panel& panel, const std::string& name, const Pooled& pooled) {
  if (panel.curves.empty()) panel.curves = {{"", Curve::Style::kPoints, -1, {}}, {"", Curve::Style::kPoints, 0, {}}};
  const double x = count_of(panel.x.categories);
  panel.x.categories.push_back(name);
  for (const Interval& own : pooled.by_observer) {
    if (pooled.observers > 1) panel.curves[0].points.push_back({x - 0.12, {own.value}, 0.7});
  }
  panel.curves[1].points.push_back({x, pooled.overall, 1.2});
}

bool all_positive(const Design& design) {
  return design.procedure["scale"].is_text() && design.procedure["scale"].text() != "linear";
}

}  // namespace

std::string level_label(const Design& design) {
  return design.unit.empty() || design.unit == design.tracked ? design.tracked
                                                              : fmt::format("{} ({})", design.tracked, design.unit);
}

std::vector<Figure> elevation_figures(const Design& design, const std::vector<Elevation>& elevations) {
  const PlotAxis elevation_axis{"Threshold elevation"};
  std::map<std::string, std::vector<Placed>> by_masker;
  std::map<std::string, double> baseline_x;
  Panel by_condition{.y = elevation_axis, .reference_y = 1};
  for (const Elevation& elevation : elevations) {
    const ConditionRecord& condition = design.conditions[elevation.condition];
    const Json& baseline = design.conditions[elevation.baseline].stimulus;
    const std::string key = masker_key(condition.stimulus, baseline);
    by_masker[key].push_back(
        {&condition.stimulus, {key.empty() ? 0 : condition.stimulus[key].number(), elevation.ratio.overall}});
    if (!key.empty()) baseline_x[key] = baseline[key].number();
    add_category(by_condition, condition.name, elevation.ratio);
  }
  std::vector<Figure> figures;
  for (const auto& [key, placed] : by_masker) {
    if (key.empty()) continue;
    Panel panel{
        .x = {masker_label(key)}, .y = elevation_axis, .curves = curves_by_setting(placed, key), .reference_y = 1};
    for (Curve& curve : panel.curves) {
      curve.points.push_back({baseline_x[key], {1}});
      sort_by_x(curve);
    }
    figures.push_back({"elevation_" + key,
                       "Elevation against " + key,
                       "Geometric means over observers, with 95% intervals. Above 1 is masking; below, facilitation.",
                       {panel}});
  }
  if (by_masker.contains("")) {
    figures.push_back({"elevations",
                       "Elevation by condition",
                       "Geometric means with 95% intervals; each observer in grey.",
                       {by_condition}});
  }
  return figures;
}

Figure threshold_figure(const Design& design, const ThresholdResults& results) {
  Panel panel{.y = {"Threshold " + level_label(design), all_positive(design)}};
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    add_category(panel, design.conditions[condition].name, pooled_threshold(results, condition));
  }
  return {
      "thresholds", "Threshold by condition", "Geometric means with 95% intervals; each observer in grey.", {panel}};
}

Figure sensitivity_figure(const Design& design, const ThresholdResults& results) {
  Figure figure{"sensitivity", "Contrast sensitivity",
                "One over the threshold contrast: geometric means with 95% intervals. Higher is more sensitive."};
  std::vector<Placed> placed;
  for (int condition = 0; design.tracked == "contrast" && condition < count_of(design.conditions); ++condition) {
    const Json& stimulus = design.conditions[condition].stimulus;
    const Interval sensitivity =
        pooled_threshold(results, condition).overall.mapped([](double threshold) { return 1 / std::abs(threshold); });
    if (stimulus["frequency_cpd"].is_number())
      placed.push_back({&stimulus, {stimulus["frequency_cpd"].number(), sensitivity}});
  }
  if (std::all_of(placed.begin(), placed.end(), [&](const Placed& p) { return p.point.x == placed.front().point.x; }))
    return figure;
  const bool positive = std::all_of(placed.begin(), placed.end(), [](const Placed& p) { return p.point.x > 0; });
  Panel panel{.x = {"Spatial frequency (cy/deg)", positive},
              .y = {"Contrast sensitivity", true},
              .curves = curves_by_setting(placed, "frequency_cpd")};
  for (Curve& curve : panel.curves) sort_by_x(curve);
  figure.panels.push_back(std::move(panel));
  return figure;
}

Figure track_figure(const Study& study, const ThresholdResults& results, int observer) {
  const std::string& name = results.observers[observer];
  Figure figure{"tracks_" + name, "Tracks of " + name, "One colour for each track; the dashed line is the threshold."};
  const NameIndex conditions = study.conditions();
  for (int condition = 0; condition < conditions.size(); ++condition) {
    figure.panels.push_back({conditions[condition],
                             {"Trial of the track"},
                             {level_label(study.design), all_positive(study.design)},
                             {},
                             results.cells[condition][observer].threshold.value});
  }
  for (const Journal* journal : study.journals) {
    std::vector<int> last_track(conditions.size(), -1);
    for (const TrialRecord& trial : journal->trials) {
      if (journal->session.observer != name || trial.is_catch) continue;
      const int condition = conditions.find(trial.condition);
      std::vector<Curve>& curves = figure.panels[condition].curves;
      if (last_track[condition] != trial.track) curves.push_back({"", Curve::Style::kLine, count_of(curves), {}});
      last_track[condition] = trial.track;
      curves.back().points.push_back({count_of(curves.back().points) + 1.0, {trial.level}});
    }
  }
  return figure;
}

Figure psychometric_figure(const Design& design, const ThresholdResults& results, int observer) {
  const std::string& name = results.observers[observer];
  Figure figure{"psychometric_" + name, "Psychometric functions of " + name,
                "Larger points hold more trials. The bar is the threshold's 95% interval."};
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const Cell& cell = results.cells[condition][observer];
    figure.panels.push_back(psychometric_panel(design.conditions[condition].name, cell.counts, cell.function,
                                               cell.threshold, level_label(design)));
  }
  return figure;
}

}  // namespace limen
