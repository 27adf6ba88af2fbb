#pragma once

#include "analysis/ratings/votes.h"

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
Recovery recover_scores(const Votes& votes);

}  // namespace limen
