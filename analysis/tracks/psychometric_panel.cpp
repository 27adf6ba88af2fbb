#include "analysis/tracks/psychometric_panel.h"

#include <algorithm>

namespace limen {

Panel psychometric_panel(std::string title, const std::vector<Count>& counts, const PsychometricFunction& function,
                         const Interval& threshold, PlotAxis levels) {
  Panel panel{.title = std::move(title), .x = std::move(levels), .y = {"Proportion correct", false, -0.04, 1.04}};
  Curve points{.style = Curve::Style::kPoints, .colour = 0};
  double most_trials = 1;
  for (const Count& count : counts) most_trials = std::max(most_trials, count.trials);
  for (const Count& count : counts) {
    if (!panel.x.logarithmic || count.level > 0)
      points.points.push_back(
          {count.level, {count.correct / count.trials}, 0.35 + std::sqrt(count.trials / most_trials)});
  }
  if (present(threshold.value) && !points.points.empty()) {
    constexpr int kSteps = 60;
    Curve curve{.style = Curve::Style::kLine, .colour = 1};
    for (int i = 0; i <= kSteps; ++i) {
      const double first = points.points.front().x;
      const double last = points.points.back().x;
      const double share = 1.0 * i / kSteps;
      const double level = panel.x.logarithmic ? first * std::pow(last / first, share) : std::lerp(first, last, share);
      curve.points.push_back({level, {function.p_correct(level)}});
    }
    panel.curves.push_back(std::move(curve));
    const double p_correct = function.p_correct(threshold.value);
    panel.curves.push_back({"", Curve::Style::kLine, 1, {{threshold.low, {p_correct}}, {threshold.high, {p_correct}}}});
  }
  panel.curves.push_back(std::move(points));
  return panel;
}

}  // namespace limen
