#pragma once

#include "analysis/report/figure.h"
#include "analysis/thresholds/elevations.h"

namespace limen {

/// "step (contrast)".
std::string level_label(const Design& design);

/// Elevation against masker contrast, with a curve for each value of whatever else varies; and by condition, when
/// some have no single masker to be plotted against.
std::vector<Figure> elevation_figures(const Design& design, const std::vector<Elevation>& elevations);
Figure threshold_figure(const Design& design, const ThresholdResults& results);
/// 1 / threshold against frequency. It has no panel unless contrast was tracked at several frequencies.
Figure sensitivity_figure(const Design& design, const ThresholdResults& results);
Figure track_figure(const Study& study, const ThresholdResults& results, int observer);
Figure psychometric_figure(const Design& design, const ThresholdResults& results, int observer);

}  // namespace limen
