#include "prediction/threshold_search.h"

#include <algorithm>
#include <map>

#include "statistics/posterior/threshold_scale.h"

namespace limen {
namespace {

/// In natural-log units of visibility or of level.
constexpr double kTolerance = 0.01;
constexpr double kLongestStride = 2.5;
constexpr double kFurthestPastRange = 6.9;
constexpr double kLeastLogVisibility = -20;
constexpr int kMostStrides = 40;

/// The logarithm of the visibility along the ThresholdScale, where higher is easier.
class VisibilityCurve {
 public:
  VisibilityCurve(const Detection& detection, const VisibilityAtLevel& visibility)
      : scale(detection.range.limits()), span(scale.span_of(detection.range.limits())), visibility_(visibility) {
    const bool on_rungs = !detection.rungs.empty();
    const double lowest = on_rungs ? detection.rungs.front() : detection.lowest_level;
    const double highest = on_rungs ? detection.rungs.back() : detection.highest_level;
    const auto reach = [&](double position) {
      return scale.position(std::clamp(scale.level(position), lowest, highest));
    };
    limits = {reach(span.bottom - kFurthestPastRange), reach(span.top + kFurthestPastRange)};
    for (const double rung : detection.rungs) rungs_.emplace(scale.position(rung), rung);
  }

  /// Missing outside the range where the stimulus refuses the level.
  double at(double position) {
    if (rungs_.empty()) return at_level(scale.level(position), position);
    const auto above = rungs_.lower_bound(std::min(position, rungs_.rbegin()->first));
    if (above == rungs_.begin()) return at_level(above->second, above->first);
    const auto below = std::prev(above);
    return std::lerp(at_level(below->second, below->first), at_level(above->second, above->first),
                     (position - below->first) / (above->first - below->first));
  }

  const ThresholdScale scale;
  const ThresholdScale::Span span;
  ThresholdScale::Span limits{};

 private:
  double at_level(double level, double position) {
    if (const auto found = known_.find(level); found != known_.end()) return found->second;
    try {
      return known_[level] = std::max(std::log(visibility_(level)), kLeastLogVisibility);
    } catch (const InputError&) {
      if (position > span.bottom && position < span.top) throw;
      return kMissing;
    }
  }

  const VisibilityAtLevel& visibility_;
  std::map<double, double> rungs_;
  std::map<double, double> known_;
};

struct CurveSample {
  double position;
  double value;
};

double crossing_of(CurveSample a, CurveSample b) {
  return std::lerp(a.position, b.position, a.value / (a.value - b.value));
}

/// The Illinois form of false position, between samples on either side of the threshold.
double narrow_down(VisibilityCurve& curve, CurveSample kept, CurveSample latest) {
  double weight = 1;
  for (int i = 0; i < kMostStrides && std::abs(latest.value) > kTolerance &&
                  std::abs(latest.position - kept.position) > kTolerance;
       ++i) {
    const double position = crossing_of({kept.position, weight * kept.value}, latest);
    const CurveSample next{position, curve.at(position)};
    const bool crossed = (next.value > 0) != (latest.value > 0);
    if (crossed) kept = latest;
    weight = crossed ? 1 : weight / 2;
    latest = next;
  }
  return crossing_of(kept, latest);
}

}  // namespace

FoundThreshold find_threshold(const Detection& detection, const VisibilityAtLevel& visibility) {
  VisibilityCurve curve(detection, visibility);
  const double middle = (curve.span.bottom + curve.span.top) / 2;
  const CurveSample first{middle, curve.at(middle)};
  const bool seen = first.value > 0;
  const auto crosses = [&](CurveSample sample) { return present(sample.value) && (sample.value > 0) != seen; };

  CurveSample last = first;
  double limit = seen ? curve.limits.bottom : curve.limits.top;
  double slope = 1;
  for (int i = 0; i < kMostStrides && std::abs(limit - last.position) > kTolerance; ++i) {
    const double stride =
        std::min({std::max(std::abs(last.value) / slope, kTolerance), kLongestStride, std::abs(limit - last.position)});
    const double position = last.position + (seen ? -stride : stride);
    const CurveSample next{position, curve.at(position)};
    if (!present(next.value)) {
      limit = (last.position + position) / 2;
      continue;
    }
    if (crosses(next)) return {curve.scale.level(narrow_down(curve, last, next))};
    slope = std::max((next.value - last.value) / (next.position - last.position), 0.05);
    if (std::abs(next.value) < kTolerance * std::min(slope, 1.0))
      return {curve.scale.level(position - next.value / slope)};
    last = next;
  }

  // The visibility need not rise steadily, so a stride may have passed over the threshold.
  constexpr int kLooks = 6;
  for (int i = 1; i < kLooks; ++i) {
    const double position = std::lerp(middle, seen ? curve.span.bottom : curve.span.top, 1.0 * i / kLooks);
    if (const CurveSample next{position, curve.at(position)}; crosses(next))
      return {curve.scale.level(narrow_down(curve, first, next))};
  }
  return {kMissing, seen, curve.scale.level(last.position)};
}

double visibility_exponent(const Detection& detection, const VisibilityAtLevel& visibility, double level) {
  constexpr double kHalfStride = 0.2;
  VisibilityCurve curve(detection, visibility);
  const double position = curve.scale.position(level);
  const double low = std::max(position - kHalfStride, curve.limits.bottom);
  const double high = std::min(position + kHalfStride, curve.limits.top);
  return (curve.at(high) - curve.at(low)) / (high - low);
}

}  // namespace limen
