#pragma once

#include "analysis/quality/factor_report.h"
#include "analysis/ratings/scores.h"
#include "reports/report.h"
#include "tables/layouts/score_set.h"
#include "tables/layouts/vote_table.h"

namespace limen {

/// The tables and figures of a set of scores. `stimuli` are numbered as in `votes`.
std::vector<Section> score_sections(const Votes& votes, const Scores& scores, const ScoreOptions& options,
                                    const std::vector<ScoredStimulus>& stimuli);

/// Scores for a table of votes from any tool.
Report votes_report(const std::string& path, ScoreOptions options, VoteTableOptions reading = {},
                    const FactorOptions& factors = {});

inline constexpr int kLeastRatingObservers = 15;

}  // namespace limen
