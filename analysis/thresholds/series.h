#pragma once

#include "analysis/study/analysis_kind.h"

namespace limen {

/// Thresholds from the descending and ascending series of the method of limits, with no fit.
AnalysisKind series_analysis();

}  // namespace limen
