#pragma once

#include "analysis/quality/factor_report.h"
#include "analysis/ratings/scores.h"
#include "reports/report.h"
#include "tables/layouts/vote_table.h"

namespace limen {

/// The tables and figures of a set of scores. `psnr_db` has a value, or a missing one, for each stimulus, or is empty.
std::vector<Section> score_sections(const Votes& votes, const Scores& scores, const ScoreOptions& options,
                                    const std::vector<double>& psnr_db = {});

/// Scores for a table of votes from any tool.
Report votes_report(const std::string& path, ScoreOptions options, VoteTableOptions reading = {},
                    const FactorOptions& factors = {});

inline constexpr int kLeastRatingObservers = 15;

}  // namespace limen
