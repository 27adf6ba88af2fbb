#pragma once

#include "analysis/quality/quality_report.h"
#include "statistics/pairs/scaling.h"
#include "tables/table_options.h"

namespace limen {

/// Scores for a table of paired comparisons from any tool. `reference` names a stimulus of every scene, or is empty.
/// Refuses a table with a scene that cannot be scaled.
Report pairs_report(const std::string& path, const TableOptions& reading, const ScalingOptions& scaling,
                    const std::string& reference = "", const QualityOptions& quality = {});

}  // namespace limen
