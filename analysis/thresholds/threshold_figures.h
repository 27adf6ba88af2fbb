#pragma once

#include "journal/records.h"
#include "reports/figure.h"
#include "statistics/posterior/threshold_estimates.h"

namespace limen {

struct Elevation {
  int condition;
  int baseline;
  Pooled effect;
};

/// "Geometric means over observers.", or on a signed scale the arithmetic ones.
std::string means_caption(const ThresholdScale& scale);

/// Elevation against each masker's contrast, with a curve for each of its other settings.
std::vector<Figure> elevation_figures(const Design& design, const ThresholdScale& scale,
                                      const std::vector<Elevation>& elevations);

/// Sensitivity against frequency, where that applies, and thresholds against the main factors and by condition. `means`
/// are by condition.
std::vector<Figure> threshold_figures(const Design& design, const ThresholdScale& scale,
                                      const std::vector<Pooled>& means, const std::string& criterion);

}  // namespace limen
