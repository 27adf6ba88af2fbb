#include "statistics/ratings/recovery.h"

#include "statistics/statistics.h"

namespace limen {
namespace {

/// An observer's votes minus the qualities. The mean of these residuals is the observer's bias, and their standard
/// deviation is the inconsistency.
struct Residuals {
  double n = 0;
  double sum = 0;
  double squares = 0;

  double mean() const { return sum / n; }
  double variance() const { return std::max(squares / n - square(mean()), 0.0); }
};

}  // namespace

Recovery recover_scores(const std::vector<CastVote>& votes, const std::vector<std::size_t>& starts, int observers) {
  const std::size_t stimuli = starts.size() - 1;
  Recovery result{.quality = std::vector<double>(stimuli),
                  .ci95 = std::vector<double>(stimuli),
                  .bias = std::vector<double>(observers),
                  .inconsistency = std::vector<double>(observers)};
  // With no bias and equal weights, the first pass gives the MOS.
  std::vector<double> weights(observers, 1);
  for (int pass = 0; pass <= 1000; ++pass) {
    std::vector<Residuals> residuals(observers);
    double moved = 0;
    for (std::size_t stimulus = 0; stimulus < stimuli; ++stimulus) {
      double sum = 0;
      double total_weight = 0;
      for (std::size_t i = starts[stimulus]; i < starts[stimulus + 1]; ++i) {
        sum += weights[votes[i].observer] * (votes[i].score - result.bias[votes[i].observer]);
        total_weight += weights[votes[i].observer];
      }
      const double quality = sum / total_weight;
      if (total_weight > 0) moved += square(quality - result.quality[stimulus]);
      result.quality[stimulus] = quality;
      result.ci95[stimulus] = kZ95 / std::sqrt(total_weight);
      for (std::size_t i = starts[stimulus]; i < starts[stimulus + 1]; ++i) {
        Residuals& own = residuals[votes[i].observer];
        own = {own.n + 1, own.sum + (votes[i].score - quality), own.squares + square(votes[i].score - quality)};
      }
    }
    for (int observer = 0; observer < observers; ++observer) {
      result.bias[observer] = residuals[observer].mean();
      result.inconsistency[observer] = std::sqrt(residuals[observer].variance());
      weights[observer] = 1 / (residuals[observer].variance() + 1e-8);
    }
    if (pass > 0 && std::sqrt(moved) < 1e-8) break;
  }
  std::vector<double> biases = result.bias;
  std::erase_if(biases, [](double bias) { return !present(bias); });
  const double mean_bias = mean(biases);
  for (double& bias : result.bias) bias -= mean_bias;
  for (double& quality : result.quality) quality += mean_bias;
  return result;
}

}  // namespace limen
