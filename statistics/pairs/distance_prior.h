#pragma once

#include "statistics/pairs/paired_choices.h"

namespace limen {

/// pwcmp's empirical prior (Pérez-Ortiz and Mantiuk 2017): a distance is likely as far as the counts of all the
/// compared pairs would be likely at it. It draws unanimous pairs in toward the distances that were measured.
class DistancePrior {
 public:
  /// The pairs must outlive it.
  DistancePrior(const std::vector<PairCount>& pairs, ChoiceModel model);

  /// Its logarithm, to be added to the log likelihood of unordered pairs. Its gradient is added to `gradient`.
  double add_to(const std::vector<double>& jod, std::vector<double>& gradient);

 private:
  /// The pairs that have one count, either way round.
  struct Split {
    double more;
    double fewer;
    double pairs;
  };

  const std::vector<PairCount>& pairs_;
  ChoiceModel model_;
  std::vector<Split> splits_;
  /// For each pair, a over b and then b over a.
  std::vector<LogChance> chances_;
  /// For each split, its likelihood at each of those as a share of the sum.
  std::vector<double> shares_;
  std::vector<double> weights_;
};

}  // namespace limen
