#pragma once

#include "analysis/quality/score_set.h"
#include "core/name_index.h"
#include "core/paired_choices.h"

namespace limen {

/// One trial, or several of one pair by one observer.
struct Comparison {
  int observer = 0;
  PairCount count;
};

/// Stimuli that were compared with each other, and so share a scale.
struct ComparedScene {
  std::string name;
  NameIndex stimuli;
  std::vector<Comparison> comparisons;
  /// The stimulus that is the scene's reference, or -1.
  int reference = -1;
  /// By stimulus: all but its score. It may be empty.
  std::vector<ScoredStimulus> known;

  /// Summed over the observers, but for one who is left out.
  std::vector<PairCount> pairs(int without_observer = -1) const {
    PairTally tally;
    for (const Comparison& comparison : comparisons) {
      if (comparison.observer != without_observer) tally.add(comparison.count);
    }
    return tally.pairs();
  }
};

struct Comparisons {
  /// Empty where the data do not say who chose.
  NameIndex observers;
  std::vector<ComparedScene> scenes;
  /// `a` was on the left or came first, so a leaning to one side can be seen.
  bool knows_sides = false;
};

}  // namespace limen
