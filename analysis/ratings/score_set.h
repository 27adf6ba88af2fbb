#pragma once

#include "analysis/ratings/scores.h"
#include "tables/layouts/score_set.h"

namespace limen {

/// The means after screening. `known` has all but the scores of each stimulus, or is empty to take it from the votes.
/// The votes and the scores must outlive the result.
ScoreSet score_set_of(const Votes& votes, const Scores& scores, const ScoreOptions& options,
                      std::vector<ScoredStimulus> known = {});

}  // namespace limen
