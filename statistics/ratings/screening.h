#pragma once

#include <vector>

#include "core/numbers.h"
#include "statistics/ratings/cast_vote.h"

namespace limen {

/// How often one observer's votes lay far above (P) and far below (Q) the panel's mean.
struct Outliers {
  int p = 0;
  int q = 0;
  int votes = 0;

  double share() const { return static_cast<double>(p + q) / votes; }
  /// The ratio |P - Q| / (P + Q). It is near 0 if the observer deviates equally in both directions, which a bias alone
  /// does not explain.
  double one_sidedness() const { return static_cast<double>(std::abs(p - q)) / (p + q); }
  bool erratic(double most_share) const { return p + q > 0 && share() > most_share && one_sidedness() < 0.3; }
};

/// Counts each observer's outliers as ITU-R BT.500 does. Each vote's `stimulus` is taken as the number of a
/// presentation, below `presentations`. A vote is an outlier if it is at least 2 S from the mean where the kurtosis is
/// 2 to 4, and otherwise at least sqrt(20) S. A unanimous presentation has no outliers.
std::vector<Outliers> count_outliers(const std::vector<CastVote>& votes, int presentations, int observers);

/// Each observer's Pearson correlation with `means`, over the stimuli that the observer rated.
std::vector<double> correlations_with(const std::vector<double>& means, const std::vector<CastVote>& votes,
                                      int observers);

/// Each observer's Spearman correlation with `means`, over the stimuli that the observer rated. An observer must have
/// at most one vote on each stimulus.
std::vector<double> rank_correlations_with(const std::vector<double>& means, const std::vector<CastVote>& votes,
                                           int observers);

}  // namespace limen
