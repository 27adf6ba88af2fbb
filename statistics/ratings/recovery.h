#pragma once

#include <vector>

#include "statistics/ratings/cast_vote.h"

namespace limen {

struct Recovery {
  /// For each stimulus.
  std::vector<double> quality;
  /// The half-width of each quality's 95% interval.
  std::vector<double> ci95;
  /// For each observer.
  std::vector<double> bias;
  std::vector<double> inconsistency;
};

/// Scores recovered by weighting each observer by their consistency, after removing their bias (ITU-T P.910, annex E).
/// `votes` are in order of stimulus, and `starts` gives where each stimulus begins, and where the last one ends.
Recovery recover_scores(const std::vector<CastVote>& votes, const std::vector<std::size_t>& starts, int observers);

}  // namespace limen
