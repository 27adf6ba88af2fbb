#pragma once

#include "analysis/quality/score_set.h"
#include "analysis/ratings/scores.h"

namespace limen {

/// The means after screening. `known` has all but the scores of each stimulus, or is empty to take it from the votes.
/// The votes and the scores must outlive the result.
ScoreSet score_set_of(const Votes& votes, const Scores& scores, const ScoreOptions& options,
                      std::vector<ScoredStimulus> known = {});

}  // namespace limen
