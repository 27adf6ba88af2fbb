#pragma once

#include <vector>

#include "statistics/ratings/cast_vote.h"

namespace limen {

struct Recovery {
  /// The recovered quality of each stimulus.
  std::vector<double> quality;
  /// The half-width of each quality's 95% interval.
  std::vector<double> ci95;
  /// The bias and the inconsistency of each observer.
  std::vector<double> bias;
  std::vector<double> inconsistency;
};

/// Recovers scores by removing each observer's bias and weighting each observer by consistency (ITU-T P.910, annex E).
/// `votes` are in order of stimulus. `starts` holds the index of each stimulus's first vote, and then the end of the
/// last stimulus's votes.
Recovery recover_scores(const std::vector<CastVote>& votes, const std::vector<std::size_t>& starts, int observers);

}  // namespace limen
