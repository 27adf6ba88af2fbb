#include "analysis/study/condition_figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/name_index.h"
#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

using Points = std::vector<ConditionPoint>;
using Factors = std::vector<const Factor*>;

constexpr std::size_t kMostFigures = 3;
/// Values that span this factor are drawn on a logarithmic axis.
constexpr double kWideRatio = 8;

std::string setting_label(const std::string& key, const Json& value, const std::string& x_key) {
  const std::string group = x_key.substr(0, x_key.rfind('.') + 1);
  const std::string name = key.starts_with(group) ? key.substr(group.size()) : key;
  if (name == "frequency_cpd") return readable(value) + " cy/deg";
  if (name == "orientation_deg") return readable(value) + "°";
  if (name.ends_with("axis") && value.is_text() && !value.text().empty())
    return replace_all(replace_all(value.text(), "a", "A"), "cr", "Cr");
  return setting_words(name, readable(value));
}

/// How many different combinations of the factors' values the points have.
std::size_t combinations(const Factors& factors, const Points& points) {
  std::set<std::string> seen;
  for (const ConditionPoint& point : points) {
    std::string values;
    for (const Factor* factor : factors) values += factor->values[point.condition].dump() + "\n";
    seen.insert(std::move(values));
  }
  return seen.size();
}

/// Whether `extra` tells apart any points that `known` does not.
bool adds_to(Factors known, const Factor& extra, const Points& points) {
  const std::size_t before = combinations(known, points);
  known.push_back(&extra);
  return combinations(known, points) > before;
}

Points with_numbers(const Factor& factor, Points points) {
  std::erase_if(points, [&](const ConditionPoint& point) { return !factor.values[point.condition].is_number(); });
  return points;
}

bool is_procedure_key(const Factor& factor) { return factor.key.starts_with("procedure."); }

/// The factors that get a curve for each of their values. The others that vary go into `followers`.
Factors curve_factors(const std::vector<Factor>& factors, const Factor& x, const Points& points,
                      std::vector<std::string>& followers) {
  Factors splitting;
  Factors with_x{&x};
  for (const Factor& factor : factors) {
    if (&factor == &x || !adds_to(splitting, factor, points)) continue;
    // A line must not join different kinds of stimulus, or a part that is there with one that is not.
    const bool numeric = with_numbers(factor, points).size() == points.size();
    const bool in_step = !adds_to({&x}, factor, points) && !adds_to({&factor}, x, points);
    const bool of_kind = !is_procedure_key(factor) && (!numeric || (factor.key.ends_with("contrast") && !in_step));
    if (of_kind || adds_to(with_x, factor, points)) {
      splitting.push_back(&factor);
      with_x.push_back(&factor);
    } else if (!is_procedure_key(factor)) {
      followers.push_back(factor.key);
    }
  }
  return splitting;
}

/// The numeric factors with the most values, without those that follow from another.
Factors axis_factors(const std::vector<Factor>& factors, const Points& points) {
  Factors earlier;
  std::multimap<std::pair<int, bool>, const Factor*> ranked;
  for (const Factor& factor : factors) {
    const Points placed = with_numbers(factor, points);
    const int values = static_cast<int>(combinations({&factor}, placed));
    const bool negative = std::any_of(placed.begin(), placed.end(), [&](const ConditionPoint& point) {
      return factor.values[point.condition].number() < 0;
    });
    // A procedure's keys are usually set to suit the condition, and are not what it tests.
    if (values > 1 && (!is_procedure_key(factor) || adds_to(earlier, factor, points)))
      ranked.emplace(std::pair(-values, negative), &factor);
    earlier.push_back(&factor);
  }
  Factors chosen;
  for (const auto& entry : ranked) {
    if (chosen.size() < kMostFigures && adds_to(chosen, *entry.second, points)) chosen.push_back(entry.second);
  }
  return chosen;
}

}  // namespace

void add_category(Panel& panel, const ConditionLabel& condition, const Pooled& pooled) {
  if (panel.curves.empty()) panel.curves = {{"", Curve::Style::kPoints, -1, {}}, {"", Curve::Style::kPoints, 0, {}}};
  const double x = count_of(panel.x.categories);
  panel.x.categories.push_back(plain_name(condition));
  for (const Interval& own : pooled.by_observer) {
    if (pooled.observers > 1) panel.curves[0].points.push_back({x - 0.12, {own.value}, 0.7});
  }
  panel.curves[1].points.push_back({x, pooled.overall, 1.2});
}

Figure plotted_against(Figure figure, const std::vector<Factor>& factors, const Factor& x, const Points& points) {
  const Points placed = with_numbers(x, points);
  std::vector<std::string> followers;
  const Factors splitting = curve_factors(factors, x, placed, followers);
  Panel& panel = figure.panels.at(0);
  panel.x.label = key_label(x.key);
  NameIndex labels;
  for (const ConditionPoint& point : placed) {
    std::vector<std::string> parts;
    parts.reserve(splitting.size());
    for (const Factor* factor : splitting)
      parts.push_back(setting_label(factor->key, factor->values[point.condition], x.key));
    const int number = labels.add(join(parts, ", "));
    if (number == count_of(panel.curves))
      panel.curves.push_back({labels[number], Curve::Style::kLinePoints, number, {}});
    panel.curves[number].points.push_back({x.values[point.condition].number(), point.y});
  }
  for (Curve& curve : panel.curves) {
    std::stable_sort(curve.points.begin(), curve.points.end(),
                     [](const PlotPoint& a, const PlotPoint& b) { return a.x < b.x; });
  }
  for (std::string& key : followers) key = key_words(key);
  if (!followers.empty())
    figure.caption += fmt::format(" Also changing along the axis: {}.", shortened(join(followers, ", "), 200));
  return figure;
}

std::vector<Figure> plotted_against_each(const Figure& figure, const std::vector<Factor>& factors,
                                         const Points& points) {
  std::vector<Figure> figures;
  for (const Factor* x : axis_factors(factors, points)) {
    Figure& added = figures.emplace_back(plotted_against(figure, factors, *x, points));
    added.name += "_" + x->key;
    added.title += " against " + key_words(x->key);
    prefer_logarithmic_x(added.panels[0], kWideRatio);
  }
  return figures;
}

void prefer_logarithmic_x(Panel& panel, double least_ratio) {
  double least = kInfinity;
  double most = 0;
  for (const Curve& curve : panel.curves) {
    for (const PlotPoint& point : curve.points) {
      if (point.x < 0) return;
      if (point.x > 0) least = std::min(least, point.x);
      most = std::max(most, point.x);
    }
  }
  if (most < least_ratio * least * (1 - 1e-9)) return;
  panel.x.logarithmic = true;
  std::vector<Curve> at_zero;
  for (Curve& curve : panel.curves) {
    Curve apart{"", Curve::Style::kPoints, curve.colour, {}};
    for (; !curve.points.empty() && curve.points.front().x == 0; curve.points.erase(curve.points.begin())) {
      panel.x.zero_at = least / 3;
      apart.points.push_back({panel.x.zero_at, curve.points.front().y});
    }
    if (curve.points.empty()) apart.label = curve.label;
    if (!apart.points.empty()) at_zero.push_back(std::move(apart));
  }
  panel.curves.insert(panel.curves.end(), at_zero.begin(), at_zero.end());
}

}  // namespace limen
