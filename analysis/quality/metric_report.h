#pragma once

#include "reports/report.h"
#include "tables/layouts/metric_values.h"

namespace limen {

/// A metric needs one more stimulus than a cubic has parameters.
inline constexpr int kFewestStimuliForMetrics = 5;

struct MetricResults {
  Section section;
  /// A sentence for each metric that could not be judged. The section's paragraphs have them too.
  std::vector<std::string> unjudged;
};

/// How well each metric predicts the scores, and which differences between metrics are significant.
MetricResults metric_results(const ScoreSet& scores, const std::vector<Metric>& metrics);
/// How well each metric tells pairs apart. `outcomes` are as pair_areas() takes them, and each metric has a value for
/// each pair.
Section pair_area_section(const std::vector<int>& outcomes, const std::vector<Metric>& differences);

}  // namespace limen
