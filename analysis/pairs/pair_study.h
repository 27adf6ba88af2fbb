#pragma once

#include "analysis/study/analysis_kind.h"

namespace limen {

/// Scores in JOD from the journals of a paired comparison.
AnalysisKind pairs_analysis();

}  // namespace limen
