#pragma once

#include "reports/figure.h"
#include "statistics/psychometric/psychometric.h"

namespace limen {

/// Proportions correct, sized by their trials, with the fitted curve and its threshold.
Panel psychometric_panel(std::string title, const std::vector<Count>& counts, const PsychometricFunction& function,
                         const Interval& threshold, PlotAxis levels);

}  // namespace limen
