#pragma once

#include "statistics/pairs/paired_choices.h"

namespace limen {

// Each gives the number of every stimulus's group, counted from 0 in the stimuli's order.

/// Stimuli are in one group when a chain of comparisons joins them.
std::vector<int> compared_groups(const std::vector<PairCount>& pairs, int stimuli);
/// They are in one group when a chain of wins leads from each to the other. Only then is their distance finite.
std::vector<int> contested_groups(const std::vector<PairCount>& pairs, int stimuli);

int count_groups(const std::vector<int>& groups);

}  // namespace limen
