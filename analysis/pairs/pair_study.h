#pragma once

#include "analysis/analysis_kind.h"

namespace limen {

/// Scores in JOD from the journals of a paired comparison.
AnalysisKind pairs_analysis();

}  // namespace limen
