#include "analysis/ratings/screening.h"

#include "analysis/ratings/moments.h"

namespace limen {

std::vector<Outliers> count_outliers(const std::vector<CastVote>& votes, int presentations, int observers) {
  // Whole-number votes can land exactly on a bound, where rounding must not decide.
  constexpr double kTolerance = 1e-9;
  const std::vector<Moments> panel =
      moments_by(votes, &CastVote::stimulus, presentations, [](const CastVote& vote) { return vote.score; });
  std::vector<double> reach;
  reach.reserve(panel.size());
  for (const Moments& moments : panel) {
    const bool normal = moments.kurtosis() >= 2 - kTolerance && moments.kurtosis() <= 4 + kTolerance;
    reach.push_back(moments.sd() > kTolerance ? (normal ? 2 : std::sqrt(20)) * moments.sd() * (1 - kTolerance)
                                              : kInfinity);
  }
  std::vector<Outliers> outliers(observers);
  for (const CastVote& vote : votes) {
    Outliers& own = outliers[vote.observer];
    const double distance = vote.score - panel[vote.stimulus].mean;
    ++own.votes;
    own.p += static_cast<int>(distance >= reach[vote.stimulus]);
    own.q += static_cast<int>(-distance >= reach[vote.stimulus]);
  }
  return outliers;
}

std::vector<double> correlations_with(const std::vector<double>& means, const std::vector<CastVote>& votes,
                                      int observers) {
  const auto own = moments_by(votes, &CastVote::observer, observers, [](const CastVote& vote) { return vote.score; });
  const auto panel =
      moments_by(votes, &CastVote::observer, observers, [&](const CastVote& vote) { return means[vote.stimulus]; });
  std::vector<double> r(observers);
  for (const CastVote& vote : votes)
    r[vote.observer] += (vote.score - own[vote.observer].mean) * (means[vote.stimulus] - panel[vote.observer].mean);
  for (int i = 0; i < observers; ++i)
    r[i] = own[i].squares * panel[i].squares > 1e-20 ? r[i] / std::sqrt(own[i].squares * panel[i].squares) : kMissing;
  return r;
}

}  // namespace limen
