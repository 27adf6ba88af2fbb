#pragma once

#include <vector>

#include "core/numbers.h"
#include "statistics/ratings/cast_vote.h"

namespace limen {

/// How often one observer's votes lay far above (P) and far below (Q) the panel's.
struct Outliers {
  int p = 0;
  int q = 0;
  int votes = 0;

  double share() const { return static_cast<double>(p + q) / votes; }
  /// Near 0 when the observer strays both ways alike, which a mere bias does not explain.
  double one_sidedness() const { return static_cast<double>(std::abs(p - q)) / (p + q); }
  bool erratic(double most_share) const { return p + q > 0 && share() > most_share && one_sidedness() < 0.3; }
};

/// BT.500's count. Each vote's `stimulus` is taken as one presentation, of `presentations`. A vote is an outlier at or
/// beyond 2 S from the mean where the kurtosis is 2 to 4, and otherwise sqrt(20) S. Unanimous presentations count
/// against nobody.
std::vector<Outliers> count_outliers(const std::vector<CastVote>& votes, int presentations, int observers);

/// Each observer's correlation with `means`, over the stimuli that they rated.
std::vector<double> correlations_with(const std::vector<double>& means, const std::vector<CastVote>& votes,
                                      int observers);

/// The same by Spearman's ranks. An observer has one vote on a stimulus at most.
std::vector<double> rank_correlations_with(const std::vector<double>& means, const std::vector<CastVote>& votes,
                                           int observers);

}  // namespace limen
