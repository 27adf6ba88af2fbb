#pragma once

#include <array>
#include <vector>

#include "core/numbers.h"
#include "statistics/ratings/cast_vote.h"

namespace limen {

struct Moments {
  int n = 0;
  double mean = kMissing;
  /// The sums of the second and fourth powers of the deviations from the mean.
  double squares = 0;
  double fourths = 0;

  /// The sample standard deviation, with n - 1 in the denominator.
  double sd() const { return n > 1 ? std::sqrt(squares / (n - 1)) : kMissing; }
  double kurtosis() const { return n * fourths / square(squares); }
};

/// The moments of `value(vote)` in each of `count` groups. A missing value is left out.
template <typename Value>
std::vector<Moments> moments_by(const std::vector<CastVote>& votes, int CastVote::*group, int count, Value value) {
  // Powers are summed about each group's first value, which is near enough to its mean to keep the precision.
  struct Sums {
    int n = 0;
    double origin = 0;
    std::array<double, 4> powers{};
  };
  std::vector<Sums> sums(count);
  for (std::size_t i = 0; i < votes.size();) {
    const int current = votes[i].*group;
    Sums own = sums[current];  // A copy stays in registers through a run of votes in one group.
    for (; i < votes.size() && votes[i].*group == current; ++i) {
      const double x = value(votes[i]);
      if (std::isnan(x)) continue;
      if (own.n++ == 0) own.origin = x;
      const double d = x - own.origin;
      own.powers = {own.powers[0] + d, own.powers[1] + d * d, own.powers[2] + d * d * d, own.powers[3] + square(d * d)};
    }
    sums[current] = own;
  }
  std::vector<Moments> all;
  all.reserve(count);
  for (const auto& [n, origin, s] : sums) {
    const double m = s[0] / n;
    all.push_back({.n = n,
                   .mean = origin + m,
                   .squares = std::max(0.0, s[1] - m * s[0]),
                   .fourths = s[3] - 4 * m * s[2] + 6 * m * m * s[1] - 3 * m * m * m * s[0]});
  }
  return all;
}

}  // namespace limen
