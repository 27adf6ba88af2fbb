#pragma once

#include "statistics/pairs/paired_choices.h"

namespace limen {

// A grouping holds the number of each stimulus's group. Groups are numbered from 0, in the order of the stimuli.

/// The connected components of the graph of comparisons: two stimuli are in one group if a chain of comparisons joins
/// them.
std::vector<int> connected_groups(const std::vector<PairCount>& pairs, int stimuli);
/// The strongly connected components of the graph of wins: two stimuli are in one group if a chain of wins leads from
/// each to the other. Only then is their distance finite.
std::vector<int> strongly_connected_groups(const std::vector<PairCount>& pairs, int stimuli);

int count_groups(const std::vector<int>& groups);

}  // namespace limen
