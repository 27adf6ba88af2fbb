#include "analysis/thresholds/curve_report.h"

#include <algorithm>
#include <map>

#include "analysis/study/condition_figures.h"
#include "analysis/study/levels.h"
#include "core/system/parallel.h"
#include "reports/labels.h"

namespace limen {
namespace {

constexpr int kPointsOnALine = 33;
constexpr std::size_t kMostLines = 12;

/// A curve, along the first key, at one value of the second.
struct Line {
  std::string label;
  std::vector<int> conditions;
  /// The index of the line's first point in Lines::points.
  std::size_t first = 0;
};

struct Lines {
  explicit Lines(const CurveLayout& layout) {
    std::map<std::pair<int, double>, std::vector<int>> by_line;
    for (int i = 0; i < count_of(layout.points()); ++i)
      by_line[{layout.points()[i].curve, layout.points()[i].values[1]}].push_back(i);
    for (const auto& [line, conditions] : by_line) {
      if (lines.size() == kMostLines) break;
      std::string label = layout.curve_names()[line.first];
      if (layout.keys().size() > 1)
        label += fmt::format("{}{} {}", label.empty() ? "" : ", ", layout.keys()[1], readable(line.second));
      lines.push_back({label, conditions, points.size()});
      std::vector<double> xs = layout.values_on(line.first);
      // A logarithmic axis has no way from 0 to the next value.
      if (layout.is_logarithmic(0) && *std::max_element(xs.begin(), xs.end()) > 0) std::erase(xs, 0);
      const auto [low, high] = std::minmax_element(xs.begin(), xs.end());
      for (int i = 0; i < kPointsOnALine; ++i) {
        const double share = i / (kPointsOnALine - 1.0);
        const bool by_ratio = layout.is_logarithmic(0) && *low > 0;
        points.push_back(
            {line.first,
             {by_ratio ? *low * std::pow(*high / *low, share) : std::lerp(*low, *high, share), line.second}});
      }
    }
  }

  std::vector<Line> lines;
  std::vector<CurvePoint> points;
};

Interval band_at(const Normal& position, const ThresholdScale& scale) {
  const double half = kZ95 * position.sd();
  return Interval{position.mean, position.mean - half, position.mean + half}.mapped(
      [&](double value) { return scale.level(value); });
}

}  // namespace

Section curve_section(const Design& design, const Cells& cells, const StudyPosterior& posterior) {
  const CurveLayout& layout = posterior.curves()->layout();
  const Lines all(layout);
  std::vector<DrawnCurves> drawn(cells.observers.size());
  parallel_for(count_of(drawn), [&](int observer) {
    drawn[observer] = posterior.curves()->drawn(posterior.of(observer).sites_on_curves(), all.points);
  });

  const std::string& key = layout.keys()[0];
  ResultTable parameters{"form_parameters", "Parameters of the form",
                         "Posterior medians with 95% credible intervals, for each observer."};
  ResultTable table{"curves", "Points on the curves",
                    fmt::format("Each observer's threshold in {}, with its 95% band.", level_label(design))};
  Figure figure{"curves", "Threshold as a function of " + key_words(key),
                "The curve with its 95% band, and each condition's threshold, which the curve informs."};
  if (all.lines.size() == kMostLines) figure.caption += fmt::format(" At most {} curves are drawn.", kMostLines);
  const auto add_row = [&](ResultTable& to, int observer, int curve) {
    return to.add_row()
        .set(kObserverColumn, cells.observers[observer])
        .set({"curve", "Curve", "", "The values of the other keys, which tell the curves apart."},
             layout.curve_names()[curve]);
  };
  std::vector<ResultColumn> keys;
  for (const std::string& each : layout.keys()) keys.push_back(factor_column(design, each));
  const ResultColumn threshold = level_column(design, "threshold", "Threshold", "The threshold on the fitted curve.");
  for (int observer = 0; observer < count_of(drawn); ++observer) {
    Panel panel{
        cells.observers[observer], {key_label(key)}, {"Threshold " + level_label(design), all_logarithmic(design)}};
    for (int number = 0; number < count_of(all.lines); ++number) {
      const Line& line = all.lines[number];
      Curve band{"", Curve::Style::kBand, number, {}};
      for (std::size_t i = line.first; i < line.first + kPointsOnALine; ++i) {
        band.points.push_back({all.points[i].values[0], band_at(drawn[observer].positions[i], posterior.scale())});
        const ResultRow row = add_row(table, observer, all.points[i].curve);
        for (std::size_t k = 0; k < keys.size(); ++k) row.set(keys[k], all.points[i].values[k]);
        row.set(threshold, band.points.back().y);
      }
      Curve points{line.label, Curve::Style::kPoints, number, {}};
      for (const int condition : line.conditions)
        points.points.push_back({layout.points()[condition].values[0], {cells.at[condition][observer].estimate.value}});
      std::sort(points.points.begin(), points.points.end(), [](const auto& a, const auto& b) { return a.x < b.x; });
      panel.curves.push_back(std::move(band));
      panel.curves.push_back(std::move(points));
    }
    if (layout.is_logarithmic(0)) prefer_logarithmic_x(panel, 1);
    figure.panels.push_back(std::move(panel));
    for (const auto& [curve, name, value] : drawn[observer].parameters) {
      add_row(parameters, observer, curve)
          .set({"parameter", "Parameter", "", "The name of one of the form's parameters."}, name)
          .set({"value", "Value", "", "The parameter's posterior median."}, value);
    }
  }
  return {.heading = "Curves", .tables = {parameters, table}, .figures = {figure}};
}

}  // namespace limen
