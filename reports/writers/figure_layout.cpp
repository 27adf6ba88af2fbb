#include "reports/writers/figure_layout.h"

#include <algorithm>
#include <map>

namespace limen {
namespace {

bool has_bars(const Curve& curve) {
  return curve.style == Curve::Style::kPoints || curve.style == Curve::Style::kLinePoints;
}

bool any_overlap(const std::vector<PlotPoint*>& points) {
  for (auto first = points.begin(); first != points.end(); ++first) {
    const auto overlaps = [&](const PlotPoint* other) {
      return (*first)->y.low <= other->y.high && other->y.low <= (*first)->y.high;
    };
    if (std::any_of(first + 1, points.end(), overlaps)) return true;
  }
  return false;
}

/// False when nothing had to move.
bool offset_bars(Panel& panel) {
  // The distances from one bar to the next and across a whole group, as shares of the axis.
  constexpr double kStep = 0.014;
  constexpr double kWidest = 0.07;
  const bool logarithmic = panel.x.logarithmic;
  std::map<double, std::vector<PlotPoint*>> by_place;
  for (Curve& curve : panel.curves) {
    for (PlotPoint& point : curve.points) {
      const double place = logarithmic ? std::log(point.x) : point.x;
      if (!has_bars(curve) || !present(place)) continue;
      std::vector<PlotPoint*>& here = by_place[place];
      if (point.y.bounded()) here.push_back(&point);
    }
  }
  if (by_place.size() < 2 || std::ranges::none_of(by_place, [](const auto& at) { return any_overlap(at.second); }))
    return false;
  const double span = by_place.rbegin()->first - by_place.begin()->first;
  for (auto at = by_place.begin(); at != by_place.end(); ++at) {
    const auto& [place, points] = *at;
    // A group must stay nearer to its own x than to the next.
    double room = kWidest * span;
    if (at != by_place.begin()) room = std::min(room, 0.6 * (place - std::prev(at)->first));
    if (std::next(at) != by_place.end()) room = std::min(room, 0.6 * (std::next(at)->first - place));
    const int gaps = count_of(points) - 1;
    for (int i = 0; gaps > 0 && i <= gaps; ++i) {
      const double moved = place + (i - gaps / 2.0) * std::min(kStep * span, room / gaps);
      points[i]->x = logarithmic ? std::exp(moved) : moved;
    }
  }
  return true;
}

}  // namespace

void lay_out(Figure& figure) {
  bool moved = false;
  for (Panel& panel : figure.panels) moved = offset_bars(panel) || moved;
  if (moved) figure.caption += " Points are offset sideways so that their bars do not overlap.";
}

}  // namespace limen
