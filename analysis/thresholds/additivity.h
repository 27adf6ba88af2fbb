#pragma once

#include "analysis/thresholds/threshold_estimates.h"
#include "core/result_table.h"
#include "journal/records.h"

namespace limen {

/// Each condition with two maskers, beside those with each alone. A masker is a group of keys with a contrast of its
/// own.
ResultTable additivity_table(const Design& design, const ThresholdEstimates& estimates);

}  // namespace limen
