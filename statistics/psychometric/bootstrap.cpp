#include "statistics/psychometric/bootstrap.h"

#include <algorithm>

#include "core/random.h"
#include "core/system/parallel.h"

namespace limen {
namespace {

/// Draws binomial counts by inverting the distribution function, which is tabulated where the probability is not
/// negligible.
class Binomial {
 public:
  Binomial(double trials, double p) {
    p = std::clamp(p, 1e-15, 1 - 1e-15);
    const double reach = 8 * std::sqrt(trials * p * (1 - p)) + 8;
    first_ = std::max(0.0, std::floor(trials * p - reach));
    const auto count = static_cast<int>(std::min(trials, trials * p + reach) - first_) + 1;
    std::vector<double> log_weights{0};
    for (int i = 1; i < count; ++i)
      log_weights.push_back(log_weights.back() + std::log((trials - first_ - i + 1) / (first_ + i) * p / (1 - p)));
    const double peak = *std::max_element(log_weights.begin(), log_weights.end());
    double sum = 0;
    for (const double log_weight : log_weights) cumulative_.push_back(sum += std::exp(log_weight - peak));
  }

  double draw(Random& random) const {
    const auto found =
        std::upper_bound(cumulative_.begin(), cumulative_.end() - 1, random.uniform() * cumulative_.back());
    return first_ + static_cast<double>(found - cumulative_.begin());
  }

 private:
  double first_;
  std::vector<double> cumulative_;
};

}  // namespace

Bootstrap bootstrap_fit(const std::vector<Count>& counts, const FitModel& model, const Fit& fit, double f, int samples,
                        std::uint64_t seed) {
  const double estimate = fit.function.threshold(f);
  if (samples == 0) return {{estimate}};
  std::vector<Binomial> binomials;
  binomials.reserve(counts.size());
  for (const Count& count : counts) binomials.emplace_back(count.trials, fit.function.p_correct(count.level));

  std::vector<double> thresholds(samples);
  std::vector<double> deviances(samples);
  parallel_for(samples, [&](int sample) {
    Random random(seed, "bootstrap", sample);
    std::vector<Count> drawn = counts;
    for (std::size_t i = 0; i < drawn.size(); ++i) drawn[i].correct = binomials[i].draw(random);
    const PsychometricFunction refitted = refit_psychometric(drawn, model, fit.function).function;
    thresholds[sample] = refitted.threshold(f);
    deviances[sample] = refitted.deviance(drawn);
  });
  std::erase_if(thresholds, [](double threshold) { return std::isnan(threshold); });
  const double deviance = fit.function.deviance(counts);
  const auto as_bad = std::count_if(deviances.begin(), deviances.end(), [&](double d) { return d >= deviance; });
  return {{estimate, std::min(estimate, quantile(thresholds, 0.025)), std::max(estimate, quantile(thresholds, 0.975))},
          static_cast<double>(as_bad + 1) / (samples + 1)};
}

}  // namespace limen
