#include "tables/layouts/stray_votes.h"

#include <fmt/format.h>

#include <algorithm>

#include "statistics/ratings/moments.h"

namespace limen {
namespace {

struct VoteRange {
  double low = kInfinity;
  double high = -kInfinity;

  bool holds(double vote) const { return vote >= low && vote <= high; }
};

bool is_usual_mark(double vote) {
  const double size = std::abs(vote);
  return vote == -1 || vote == -9 || size == 99 || size == 999 || size == 9999 || size == 99999;
}

template <typename Choice>
VoteRange range_of(const Votes& votes, Choice chosen) {
  VoteRange range;
  for (const CastVote& vote : votes.votes) {
    if (chosen(vote.score)) range = {std::min(range.low, vote.score), std::max(range.high, vote.score)};
  }
  return range;
}

/// The range of the votes, without the usual marks for a missing vote and without the highest and lowest twentieth.
VoteRange bulk_of(const Votes& votes) {
  std::vector<double> sample;
  for (std::size_t i = 0; i < votes.votes.size(); i += 1 + votes.votes.size() / 9973) {
    if (!is_usual_mark(votes.votes[i].score)) sample.push_back(votes.votes[i].score);
  }
  if (sample.empty()) return {};
  std::sort(sample.begin(), sample.end());
  const std::size_t trimmed = sample.size() < 6 ? 0 : 1 + sample.size() / 20;
  return {sample[trimmed], sample[sample.size() - 1 - trimmed]};
}

/// Whether the zeros fall on stimuli that others rated in the upper half of the scale.
bool zeros_disagree(const Votes& votes, double top) {
  const auto others = moments_by(votes.votes, &CastVote::stimulus, votes.stimuli.size(),
                                 [](const CastVote& vote) { return vote.score == 0 ? kMissing : vote.score; });
  double excess = 0;
  for (const CastVote& vote : votes.votes) {
    if (vote.score == 0 && others[vote.stimulus].n > 0) excess += others[vote.stimulus].mean - top / 2;
  }
  return excess > 0;
}

std::optional<StrayVotes> stray_zeros(const Votes& votes, double highest) {
  const bool five_grades = highest == 5;
  const bool disagree = highest >= 5 && zeros_disagree(votes, five_grades ? 5 : std::max(highest, 10.0));
  if (!five_grades && !disagree) return std::nullopt;
  return StrayVotes{[](double vote) { return vote == 0; },
                    "0 may mark a missing vote. If it does, add --missing 0; if it is a vote, state the scale, as in "
                    "--scale 0:5",
                    five_grades && disagree};
}

}  // namespace

std::optional<StrayVotes> find_stray_votes(const Votes& votes, const VoteScale& scale) {
  const VoteRange all = range_of(votes, [](double) { return true; });
  if (present(scale.low)) {
    if (all.low >= scale.low && all.high <= scale.high) return std::nullopt;
    return StrayVotes{[scale](double vote) { return vote < scale.low || vote > scale.high; },
                      fmt::format("votes lie outside the scale of {} to {}. Correct them, or give a mark for a missing "
                                  "vote to --missing",
                                  scale.low, scale.high)};
  }
  if (all.low >= 1 && all.high <= 5) return std::nullopt;
  const VoteRange bulk = bulk_of(votes);
  if (bulk.low > bulk.high) return std::nullopt;
  const VoteRange plain = range_of(votes, [](double vote) { return !is_usual_mark(vote); });
  const double reach = std::max({std::abs(bulk.low), std::abs(bulk.high), 5.0});
  const double most = reach <= 5 ? 10 : (reach <= 11 ? 30 : std::max(200.0, 5 * reach));
  const bool never_negative = plain.low >= 0 && !scale.differences;
  // A comparison scale has zeros beside its -1, and is short.
  const bool minus_one_is_apart = plain.low >= 1 || plain.high > 4;
  const VoteRange believable{never_negative ? (minus_one_is_apart ? 0 : -1) : -most, most};
  const VoteRange allowed = scale.differences ? VoteRange{-std::max(most, 100.0), std::max(most, 100.0)} : believable;
  if (!allowed.holds(all.low) || !allowed.holds(all.high)) {
    return StrayVotes{[allowed](double vote) { return !allowed.holds(vote); },
                      fmt::format("votes lie far from the others, which are mostly {} to {}. Correct them, give a mark "
                                  "for a missing vote to --missing, or state the scale with --scale LOW:HIGH",
                                  bulk.low, bulk.high)};
  }
  if (all.low == 0 && !scale.differences) return stray_zeros(votes, all.high);
  return std::nullopt;
}

}  // namespace limen
