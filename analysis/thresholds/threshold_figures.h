#pragma once

#include "analysis/report/figure.h"
#include "analysis/thresholds/elevations.h"

namespace limen {

/// Elevation against masker contrast, with a curve for each value of whatever else varies; and by condition, when
/// some have no single masker to be plotted against.
std::vector<Figure> elevation_figures(const Design& design, const std::vector<Elevation>& elevations);

/// Sensitivity against each frequency that varies, if a contrast was tracked; threshold against the main factors; and
/// threshold by condition. `criterion` is added to the captions.
std::vector<Figure> threshold_figures(const Design& design, const EstimateGrid& thresholds,
                                      const std::string& criterion);

}  // namespace limen
