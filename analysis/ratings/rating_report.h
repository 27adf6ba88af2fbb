#pragma once

#include "analysis/study/analysis_kind.h"

namespace limen {

/// Mean opinion scores from a rating study, with the screening of observers and any slider's traces.
AnalysisKind scores_analysis();

}  // namespace limen
