#include "analysis/ratings/recovery.h"

#include "analysis/ratings/moments.h"
#include "core/statistics.h"

namespace limen {

Recovery recover_scores(const Votes& votes) {
  const int stimuli = votes.stimuli.size();
  const int observers = votes.observers.size();
  Recovery result{{}, std::vector<double>(stimuli), std::vector<double>(observers), std::vector<double>(observers)};
  std::vector<double>& quality = result.quality;
  for (const Moments& m :
       moments_by(votes.votes, &CastVote::stimulus, stimuli, [](const CastVote& vote) { return vote.score; }))
    quality.push_back(m.mean);

  // An observer's bias is the mean of their residuals, and their inconsistency the spread about it.
  const auto residuals = [&] {
    return moments_by(votes.votes, &CastVote::observer, observers,
                      [&](const CastVote& vote) { return vote.score - quality[vote.stimulus]; });
  };
  std::vector<double> weight(observers);
  std::vector<double> total_weight(stimuli);
  for (int iteration = 0; iteration < 1000; ++iteration) {
    const std::vector<Moments> own = residuals();
    for (int i = 0; i < observers; ++i) {
      result.inconsistency[i] = std::sqrt(own[i].squares / own[i].n);
      weight[i] = 1 / (own[i].squares / own[i].n + 1e-8);
    }
    std::vector<double> sum(stimuli);
    total_weight.assign(stimuli, 0);
    for (const CastVote& vote : votes.votes) {
      sum[vote.stimulus] += weight[vote.observer] * (vote.score - own[vote.observer].mean);
      total_weight[vote.stimulus] += weight[vote.observer];
    }
    double moved = 0;
    for (int i = 0; i < stimuli; ++i) {
      if (total_weight[i] == 0) continue;
      moved += square(sum[i] / total_weight[i] - quality[i]);
      quality[i] = sum[i] / total_weight[i];
    }
    if (std::sqrt(moved) < 1e-8) break;
  }
  std::vector<double> biases;
  const std::vector<Moments> own = residuals();
  for (const Moments& moments : own) {
    if (moments.n > 0) biases.push_back(moments.mean);
  }
  const double mean_bias = mean(biases);
  for (int i = 0; i < observers; ++i) result.bias[i] = own[i].mean - mean_bias;
  for (int i = 0; i < stimuli; ++i) {
    quality[i] += mean_bias;
    result.ci95[i] = kZ95 / std::sqrt(total_weight[i]);
  }
  return result;
}

}  // namespace limen
