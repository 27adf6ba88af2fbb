#include "statistics/pairs/distance_prior.h"

#include <algorithm>

#include "core/numbers.h"

namespace limen {

DistancePrior::DistancePrior(const std::vector<PairCount>& pairs, ChoiceModel model)
    : pairs_(pairs), model_(model), log_probabilities_(2 * pairs.size()), weights_(pairs.size()) {
  std::map<std::pair<double, double>, int> counts;
  for (const PairCount& pair : pairs) {
    const double moved = pair.is_unanimous() ? std::min(1.0, pair.trials()) : 0;
    ++counts[{std::max(pair.a_wins, pair.b_wins) - moved, std::min(pair.a_wins, pair.b_wins) + moved}];
  }
  for (const auto& [split, count] : counts) splits_.push_back({split.first, split.second, 1.0 * count});
  shares_.resize(splits_.size() * log_probabilities_.size());
}

double DistancePrior::add_to(const std::vector<double>& jod, std::vector<double>& gradient) {
  constexpr double kLeastWeight = 0.1;
  constexpr double kNegligible = -36;  // exp(-36) is within rounding error of 0 in a sum with 1.
  const std::size_t orders = log_probabilities_.size();
  for (std::size_t i = 0; i < pairs_.size(); ++i) {
    const double lead = jod[pairs_[i].a] - jod[pairs_[i].b];
    log_probabilities_[2 * i] = log_probability_of_choice(model_, lead);
    log_probabilities_[2 * i + 1] = log_probability_of_choice(model_, -lead);
  }
  std::ranges::fill(weights_, kLeastWeight);
  double* shares = shares_.data();
  for (const Split& split : splits_) {
    double most = -kInfinity;
    for (std::size_t i = 0; i < orders; ++i)
      most = std::max(
          most, shares[i] = split.more * log_probabilities_[i].value + split.fewer * log_probabilities_[i ^ 1].value);
    double total = 0;
    for (std::size_t i = 0; i < orders; ++i)
      total += shares[i] = shares[i] - most > kNegligible ? std::exp(shares[i] - most) : 0;
    for (std::size_t i = 0; i < orders; ++i) weights_[i / 2] += split.pairs * (shares[i] *= 1 / total);
    shares += orders;
  }

  // pwcmp sums both the log prior and the log-likelihood over ordered pairs, which only doubles each sum.
  double sum = 0;
  for (double& weight : weights_) {
    sum += std::log(weight);
    weight = 1 / weight;
  }
  shares = shares_.data();
  for (const Split& split : splits_) {
    double mean_weight = 0;
    for (std::size_t i = 0; i < orders; ++i) mean_weight += shares[i] * weights_[i / 2];
    const auto slope = [&](std::size_t i) {
      return shares[i] * (split.more * log_probabilities_[i].slope - split.fewer * log_probabilities_[i ^ 1].slope);
    };
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      const double derivative = split.pairs * (weights_[i] - mean_weight) * (slope(2 * i) - slope(2 * i + 1));
      gradient[pairs_[i].a] += derivative;
      gradient[pairs_[i].b] -= derivative;
    }
    shares += orders;
  }
  return sum;
}

}  // namespace limen
