#pragma once

#include "analysis/study/analysis_kind.h"

namespace limen {

/// Whether each picture of a flicker test is visually lossless.
AnalysisKind flicker_analysis();

}  // namespace limen
