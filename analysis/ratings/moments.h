#pragma once

#include "analysis/ratings/votes.h"
#include "core/numbers.h"

namespace limen {

struct Moments {
  int n = 0;
  double mean = kMissing;
  /// Sums of the second and fourth powers of the distances from the mean.
  double squares = 0;
  double fourths = 0;

  /// With n - 1.
  double sd() const { return n > 1 ? std::sqrt(squares / (n - 1)) : kMissing; }
  double kurtosis() const { return n * fourths / square(squares); }
};

/// The moments of `value(vote)` in each of `count` groups. A missing value is left out.
template <typename Value>
std::vector<Moments> moments_by(const std::vector<CastVote>& votes, int CastVote::*group, int count, Value value) {
  std::vector<Moments> all(count, {.mean = 0});
  for (const CastVote& vote : votes) {
    const double x = value(vote);
    if (std::isnan(x)) continue;
    ++all[vote.*group].n;
    all[vote.*group].mean += x;
  }
  for (Moments& moments : all) moments.mean /= moments.n;
  for (const CastVote& vote : votes) {
    Moments& moments = all[vote.*group];
    const double squared = square(value(vote) - moments.mean);
    if (std::isnan(squared)) continue;
    moments.squares += squared;
    moments.fourths += square(squared);
  }
  return all;
}

}  // namespace limen
