#include "analysis/ratings/scores.h"
#include "calibration/readings.h"
#include "statistics/psychometric/maximum_likelihood.h"
#include "tables/layouts/counts_table.h"
#include "tables/layouts/vote_table.h"
#include "tests/fuzz/target.h"

void limen::read_fuzzed(const std::string& bytes) {
  TableAccount account;
  allowing_refusal([&] { parse_readings(bytes, "fuzz.csv"); });
  allowing_refusal([&] {
    for (const VoteGroup& group : read_votes(Table(bytes, "fuzz.csv", vote_headings()), {}, account))
      compute_scores(group.votes, {});
  });
  for (const ConditionCounts& condition : read_counts(Table(bytes, "fuzz.csv", count_headings()), {}, account)) {
    if (!condition.counts.empty()) fit_psychometric(condition.counts, {{Family::kNormal, false}});
  }
}
