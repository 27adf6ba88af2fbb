#pragma once

#include <vector>

#include "analysis/study/analysis_kind.h"

namespace limen {

const std::vector<AnalysisKind>& analysis_kinds();
/// Refuses a design whose conditions call for different ones.
const AnalysisKind& analysis_of(const Design& design);

}  // namespace limen
