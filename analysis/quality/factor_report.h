#pragma once

#include "analysis/study/options.h"
#include "reports/report.h"
#include "tables/layouts/score_set.h"

namespace limen {

/// Quality against a factor, with a panel for each source, and the rate that each curve saves at equal quality. Nothing
/// when no factor is asked for and none is found.
std::optional<Section> factor_section(const ScoreSet& scores, const FactorOptions& options);

}  // namespace limen
