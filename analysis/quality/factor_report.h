#pragma once

#include "analysis/options.h"
#include "analysis/quality/score_set.h"
#include "analysis/report/report.h"

namespace limen {

/// Quality against a factor, with a panel for each source, and the rate that each curve saves at equal quality. Nothing
/// when no factor is asked for and none is found.
std::optional<Section> factor_section(const ScoreSet& scores, const FactorOptions& options);

}  // namespace limen
