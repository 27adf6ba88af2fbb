#pragma once

#include "procedures/joint/curve_layout.h"
#include "statistics/normal.h"
#include "statistics/posterior/departures.h"
#include "statistics/posterior/threshold_scale.h"

// What one observer's thresholds say of each other, on a ThresholdScale. Each prior is a mixture over its scales, so
// the data decide how alike or how smooth the thresholds are. A joint run depends on these numbers to resume.

namespace limen {

/// Thresholds that scatter about a common value, somewhere in `span`.
NormalMixture alike_thresholds(int conditions, ThresholdScale::Span span);

/// Thresholds that follow a Gaussian process along each curve, and scatter about it.
NormalMixture smooth_thresholds(const CurveLayout& layout, const std::vector<CurvePoint>& points,
                                ThresholdScale::Span span);

}  // namespace limen
