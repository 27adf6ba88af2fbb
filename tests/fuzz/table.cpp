#include "analysis/fits/counts_table.h"
#include "analysis/fits/maximum_likelihood.h"
#include "analysis/ratings/scores.h"
#include "calibration/readings.h"
#include "tests/fuzz/target.h"

void limen::read_fuzzed(const std::string& bytes) {
  const std::string text = decode_text(bytes, "fuzz.csv");
  std::vector<std::string> notes;
  allowing_refusal([&] { parse_readings(text, "fuzz.csv"); });
  allowing_refusal([&] { compute_scores(read_votes(Table(text, "fuzz.csv", vote_headings()), notes), {}); });
  for (const ConditionCounts& condition : read_counts(Table(text, "fuzz.csv", count_headings()), notes)) {
    if (!condition.counts.empty()) fit_psychometric(condition.counts, {{Family::kNormal, false}});
  }
}
