#pragma once

#include "analysis/study/analysis_kind.h"

namespace limen {

/// Thresholds from a psychometric function, fitted to all of an observer's trials in a condition.
AnalysisKind thresholds_analysis();

}  // namespace limen
