#pragma once

#include "prediction/detection.h"

namespace limen {

/// A model's visibility at a level: 1 at threshold.
using VisibilityAtLevel = std::function<double(double level)>;

struct FoundThreshold {
  /// Missing when no level that the stimulus can have is at threshold.
  double level = kMissing;
  /// If it is missing: whether the difference is seen at every level or at none, and the furthest level that was tried.
  bool always_seen = false;
  double furthest_level = kMissing;
};

/// Searches from the middle of the detection's range, and up to a factor of 1000 past it. Between rungs it
/// interpolates.
FoundThreshold find_threshold(const Detection& detection, const VisibilityAtLevel& visibility);

/// How the logarithm of the visibility rises along the ThresholdScale, about a level: 1 for a contrast.
double visibility_exponent(const Detection& detection, const VisibilityAtLevel& visibility, double level);

}  // namespace limen
