#include "statistics/quality/rate_saving.h"

#include <algorithm>

#include "core/numbers.h"

namespace limen {
namespace {

std::vector<RatePoint> made_monotone(std::vector<RatePoint> points) {
  std::ranges::sort(points, {}, [](const RatePoint& point) { return std::pair(point.log_rate, -point.quality); });
  const auto same_rate = [](const RatePoint& a, const RatePoint& b) { return a.log_rate == b.log_rate; };
  points.erase(std::unique(points.begin(), points.end(), same_rate), points.end());
  std::vector<RatePoint> rising;
  std::vector<double> weights;
  for (RatePoint point : points) {
    double weight = 1;
    for (; !rising.empty() && rising.back().quality >= point.quality - 1e-9; rising.pop_back(), weights.pop_back()) {
      weight += weights.back();
      const double share = weights.back() / weight;
      point = {std::lerp(point.log_rate, rising.back().log_rate, share),
               std::lerp(point.quality, rising.back().quality, share)};
    }
    rising.push_back(point);
    weights.push_back(weight);
  }
  return rising;
}

/// The slope of log rate against quality at each point.
std::vector<double> slopes_of(const std::vector<RatePoint>& points) {
  const int last = count_of(points) - 1;
  const auto width = [&](int i) { return points[i + 1].quality - points[i].quality; };
  const auto chord = [&](int i) { return (points[i + 1].log_rate - points[i].log_rate) / width(i); };
  std::vector<double> slopes(points.size(), chord(0));
  if (last == 1) return slopes;
  for (int i = 1; i < last; ++i) {
    const double before = 2 * width(i) + width(i - 1);
    const double after = width(i) + 2 * width(i - 1);
    slopes[i] = (before + after) / (before / chord(i - 1) + after / chord(i));
  }
  const auto at_end = [&](int outer, int inner) {
    return std::max(0.0, chord(outer) + (chord(outer) - chord(inner)) * width(outer) / (width(outer) + width(inner)));
  };
  slopes.front() = at_end(0, 1);
  slopes.back() = at_end(last - 1, last - 2);
  return slopes;
}

double integral(const std::vector<RatePoint>& points, double low, double high) {
  const std::vector<double> slopes = slopes_of(points);
  double sum = 0;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    const double width = points[i + 1].quality - points[i].quality;
    const double rise = points[i + 1].log_rate - points[i].log_rate;
    const auto cubic = [&](double quality) {
      const double t = (quality - points[i].quality) / width;
      return points[i].log_rate + t * rise +
             t * (1 - t) * ((1 - t) * (width * slopes[i] - rise) + t * (rise - width * slopes[i + 1]));
    };
    const double from = std::max(low, points[i].quality);
    const double to = std::min(high, points[i + 1].quality);
    // Simpson's rule is exact for a cubic.
    if (from < to) sum += (to - from) * (cubic(from) + 4 * cubic((from + to) / 2) + cubic(to)) / 6;
  }
  return sum;
}

}  // namespace

RateDelta rate_delta(std::vector<RatePoint> anchor, std::vector<RatePoint> test) {
  constexpr RateDelta kNone{kMissing, kMissing, kMissing};
  anchor = made_monotone(std::move(anchor));
  test = made_monotone(std::move(test));
  if (anchor.size() < 2 || test.size() < 2) return kNone;
  const double low = std::max(anchor.front().quality, test.front().quality);
  const double high = std::min(anchor.back().quality, test.back().quality);
  if (high - low < 1e-9) return kNone;
  return {(integral(test, low, high) - integral(anchor, low, high)) / (high - low), low, high};
}

}  // namespace limen
