#pragma once

#include "procedures/threshold_procedure.h"

namespace limen {

/// About how many trials the joint procedure needs for the precision that these tracks give, catch trials aside. It
/// compares the Fisher information of simulated tracks with the best split of trials among the conditions. Missing
/// where the conditions are too many for it, or the tracks tell nothing.
double joint_trials_for_same_precision(const std::vector<TrackedCondition>& conditions, int repeats);

}  // namespace limen
