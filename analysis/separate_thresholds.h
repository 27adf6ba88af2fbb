#pragma once

#include "analysis/study/study.h"
#include "statistics/pooled.h"

namespace limen {

/// Each observer's threshold in each condition, for fitting a model to. The posterior draws thresholds toward each
/// other, which would flatten the model's curves, so each comes from its own trials alone, with only the slope and the
/// rates taken from the posterior. One that the trials do not bound is missing. Observers are numbered as in
/// `study.observers()`.
EstimateGrid separate_thresholds(const Study& study);

}  // namespace limen
