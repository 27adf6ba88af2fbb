#pragma once

#include "analysis/study/analysis_kind.h"

namespace limen {

/// The mean and the spread of an observer's settings in the method of adjustment.
AnalysisKind settings_analysis();

}  // namespace limen
