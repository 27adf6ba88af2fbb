#pragma once

#include "core/random.h"
#include "statistics/pairs/paired_choices.h"

namespace limen {

/// Learns the scores of one source's conditions, and chooses the pairs that will tell most about them.
class PairChooser {
 public:
  explicit PairChooser(int conditions) : jod_(conditions) {}

  void add(const PairCount& count) { tally_.add(count); }
  /// One pair fewer than there are conditions, no two alike, the most telling first. Until every condition is joined to
  /// every other, only pairs that join two groups are chosen. It depends on the counts so far and on `random` alone.
  std::vector<std::pair<int, int>> next_batch(Random& random);

 private:
  PairTally tally_;
  std::vector<double> jod_;
};

}  // namespace limen
