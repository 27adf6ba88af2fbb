#pragma once

#include "analysis/tracks/cells.h"

namespace limen {

/// The maximum-likelihood threshold of one cell's trials alone. Short tracks often have no finite slope, so it is kept
/// within a factor of 6 of a Weibull's 3.5, or of 20 on a linear scale. Missing where the fit is outside the range.
double plain_threshold(const Cell& cell, const LevelRange& range, double guess, const ThresholdOptions& options);

}  // namespace limen
