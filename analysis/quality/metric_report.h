#pragma once

#include "reports/report.h"
#include "tables/layouts/metric_values.h"

namespace limen {

/// One more than a cubic has parameters.
inline constexpr int kFewestStimuliForMetrics = 5;

/// How well each metric predicts the scores, and which differences between metrics are significant.
Section metric_section(const ScoreSet& scores, const std::vector<Metric>& metrics);

/// Why a metric has no figures.
std::string unjudged_sentence(const std::string& metric);

/// The part of that which needs only pairs, as pair_areas() takes them. Here each metric has a value for each pair.
Section pair_area_section(const std::vector<int>& outcomes, const std::vector<Metric>& differences);

}  // namespace limen
