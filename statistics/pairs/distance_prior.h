#pragma once

#include "statistics/pairs/paired_choices.h"

namespace limen {

/// The empirical prior of pwcmp (Pérez-Ortiz and Mantiuk 2017). A distance is probable to the extent that the counts of
/// all the compared pairs would be probable at that distance. The prior pulls unanimous pairs toward the distances that
/// were measured.
class DistancePrior {
 public:
  /// `pairs` must outlive the prior.
  DistancePrior(const std::vector<PairCount>& pairs, ChoiceModel model);

  /// Returns the log prior, which is to be added to the log-likelihood of unordered pairs. Adds the gradient of the log
  /// prior to `gradient`.
  double add_to(const std::vector<double>& jod, std::vector<double>& gradient);

 private:
  /// One division of the wins, in either order, and the number of pairs that have that division.
  struct Split {
    double more;
    double fewer;
    double pairs;
  };

  const std::vector<PairCount>& pairs_;
  ChoiceModel model_;
  std::vector<Split> splits_;
  /// Each pair has two entries: the log probability of choosing a over b, and then of choosing b over a.
  std::vector<LogProbability> log_probabilities_;
  /// The likelihood of each split at each entry of `log_probabilities_`, normalised to a sum of 1 within the split.
  std::vector<double> shares_;
  std::vector<double> weights_;
};

}  // namespace limen
