#pragma once

#include "analysis/kinds.h"

namespace limen {

/// Scores in JOD from the journals of a paired comparison.
AnalysisKind pairs_analysis();

}  // namespace limen
