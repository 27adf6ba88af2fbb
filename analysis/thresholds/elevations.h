#pragma once

#include <array>

#include "analysis/pooled.h"
#include "journal/records.h"

namespace limen {

/// Its overall interval is never narrower than the one within observers. A fit to few trials has a bias of a percent or
/// two, which cancels in an elevation but would put a narrow interval beside the true threshold.
Pooled pooled_threshold(const std::vector<Interval>& by_observer);

struct Elevation {
  int condition;
  int baseline;
  /// The threshold over the baseline's, for the same observer.
  Pooled ratio;
};

/// One for each condition that has a baseline.
std::vector<Elevation> estimate_elevations(const Design& design, const EstimateGrid& thresholds);

/// A condition with two maskers, beside those with each alone. A masker is a group of keys with a contrast of its own.
struct Additivity {
  int both;
  /// The groups' names, and the conditions that have each without the other.
  std::array<std::string, 2> maskers;
  std::array<int, 2> alone;
  Pooled observed;
  /// 1 plus the sum of the two effects, where an effect is an elevation less 1.
  Pooled predicted;
  /// Observed less predicted: 0 if the effects add.
  Pooled excess;
};

std::vector<Additivity> estimate_additivity(const Design& design, const EstimateGrid& thresholds);

}  // namespace limen
