#pragma once

#include "journal/records.h"
#include "reports/result_table.h"
#include "statistics/posterior/threshold_estimates.h"

namespace limen {

/// Each condition with two maskers, beside those with each alone. A masker is a group of keys with a contrast of its
/// own.
ResultTable additivity_table(const Design& design, const ThresholdEstimates& estimates);

}  // namespace limen
