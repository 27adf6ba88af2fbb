#pragma once

#include "analysis/study/analysis_kind.h"

namespace limen {

/// The point of subjective equality (PSE) and the just noticeable difference (JND), from comparisons with a standard.
AnalysisKind matches_analysis();

}  // namespace limen
