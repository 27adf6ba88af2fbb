#pragma once

#include <vector>

#include "statistics/pairs/paired_choices.h"

namespace limen {

/// One trial, or several trials of one pair by one observer.
struct Comparison {
  int observer = 0;
  PairCount count;
};

/// The choices among the stimuli of one scene, which are numbered from 0.
struct SceneChoices {
  int stimuli = 0;
  std::vector<Comparison> comparisons;

  /// The counts summed over all the observers except `without_observer`.
  std::vector<PairCount> pairs(int without_observer = -1) const {
    PairTally tally;
    for (const Comparison& comparison : comparisons) {
      if (comparison.observer != without_observer) tally.add(comparison.count);
    }
    return tally.pairs();
  }
};

}  // namespace limen
