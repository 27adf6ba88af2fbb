#include "statistics/ratings/screening.h"

#include "statistics/ratings/moments.h"
#include "statistics/statistics.h"

namespace limen {

std::vector<Outliers> count_outliers(const std::vector<CastVote>& votes, int presentations, int observers) {
  // Whole-number votes can land exactly on a bound, where rounding must not decide.
  constexpr double kTolerance = 1e-9;
  const std::vector<Moments> panel =
      moments_by(votes, &CastVote::stimulus, presentations, [](const CastVote& vote) { return vote.score; });
  std::vector<double> bounds;
  bounds.reserve(panel.size());
  for (const Moments& moments : panel) {
    const bool normal = moments.kurtosis() >= 2 - kTolerance && moments.kurtosis() <= 4 + kTolerance;
    bounds.push_back(moments.sd() > kTolerance ? (normal ? 2 : std::sqrt(20)) * moments.sd() * (1 - kTolerance)
                                               : kInfinity);
  }
  std::vector<Outliers> outliers(observers);
  for (const CastVote& vote : votes) {
    Outliers& own = outliers[vote.observer];
    const double distance = vote.score - panel[vote.stimulus].mean;
    ++own.votes;
    own.p += static_cast<int>(distance >= bounds[vote.stimulus]);
    own.q += static_cast<int>(-distance >= bounds[vote.stimulus]);
  }
  return outliers;
}

std::vector<double> correlations_with(const std::vector<double>& means, const std::vector<CastVote>& votes,
                                      int observers) {
  struct Sums {
    double n = 0;
    double x = 0;
    double y = 0;
    double xx = 0;
    double yy = 0;
    double xy = 0;
  };
  std::vector<Sums> sums(observers);
  for (const CastVote& vote : votes) {
    // Values are taken relative to the first vote, which keeps the precision on a scale that is far from zero.
    const double x = vote.score - votes.front().score;
    const double y = means[vote.stimulus] - votes.front().score;
    Sums& s = sums[vote.observer];
    s = {.n = s.n + 1, .x = s.x + x, .y = s.y + y, .xx = s.xx + x * x, .yy = s.yy + y * y, .xy = s.xy + x * y};
  }
  std::vector<double> r;
  r.reserve(sums.size());
  for (const Sums& s : sums) {
    const double spread_x = s.xx - s.x * s.x / s.n;
    const double spread_y = s.yy - s.y * s.y / s.n;
    r.push_back(spread_x > 1e-12 * s.xx && spread_y > 1e-12 * s.yy
                    ? (s.xy - s.x * s.y / s.n) / std::sqrt(spread_x * spread_y)
                    : kMissing);
  }
  return r;
}

std::vector<double> rank_correlations_with(const std::vector<double>& means, const std::vector<CastVote>& votes,
                                           int observers) {
  std::vector<std::vector<double>> own(observers);
  std::vector<std::vector<double>> panel(observers);
  for (const CastVote& vote : votes) {
    own[vote.observer].push_back(vote.score);
    panel[vote.observer].push_back(means[vote.stimulus]);
  }
  std::vector<double> r(observers);
  for (int i = 0; i < observers; ++i) r[i] = spearman_r(own[i], panel[i]);
  return r;
}

}  // namespace limen
