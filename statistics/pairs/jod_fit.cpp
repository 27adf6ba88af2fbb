#include "statistics/pairs/jod_fit.h"

#include <algorithm>
#include <numeric>

#include "statistics/pairs/distance_prior.h"
#include "statistics/pairs/pair_graph.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

using Jods = std::vector<double>;

constexpr double kToleranceJod = 1e-4;

double inner(const Jods& a, const Jods& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void multiply(const std::vector<double>& matrix, const Jods& vector, Jods& product) {
  for (std::size_t i = 0; i < vector.size(); ++i)
    product[i] = std::inner_product(vector.begin(), vector.end(), &matrix[i * vector.size()], 0.0);
}

/// Returns the counts with half of each chosen pair's leverage added to its wins on each side, and fits `jod` to those
/// counts.
template <typename Test>
std::vector<PairCount> with_added_wins(const std::vector<PairCount>& pairs, Test is_chosen, ChoiceModel model,
                                       Jods& jod) {
  constexpr int kMostIterations = 200;
  constexpr int kUndampedIterations = 20;
  constexpr double kLeastWins = 1e-9;
  constexpr double kLongestStepJod = 1;
  std::vector<PairCount> padded = pairs;
  const ChoiceLikelihood likelihood{padded, model};
  Jods gradient;
  Jods step(jod.size());
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    const std::vector<double> covariance = likelihood.covariance(jod);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (!is_chosen(pairs[i])) continue;
      const auto [a, b, a_wins, b_wins] = pairs[i];
      const double leverage =
          likelihood.curvature(padded[i], jod) * variance_of_difference(covariance, count_of(jod), a, b);
      const double added = std::max(kLeastWins, leverage / 2);
      padded[i] = {a, b, a_wins + added, b_wins + added};
    }
    likelihood.log_likelihood(jod, gradient);
    multiply(covariance, gradient, step);
    const double longest = largest_magnitude(step);
    // The leverage can oscillate between two pairs. Shorter steps damp that oscillation.
    const double step_size = std::min(iteration < kUndampedIterations ? 1 : 0.5, kLongestStepJod / longest);
    for (std::size_t i = 0; i < jod.size(); ++i) jod[i] += step_size * step[i];
    if (longest < kToleranceJod) return padded;
  }
  jod = likelihood.maximum_likelihood(std::move(jod));
  return padded;
}

/// Maximises the product of the likelihood and the prior by BFGS, starting from the maximum of the likelihood. The
/// Hessian of the log-likelihood is close to the Hessian of the log posterior, so few steps are needed.
Jods maximum_a_posteriori(const ChoiceLikelihood& likelihood, DistancePrior prior, Jods jod) {
  constexpr int kMostSteps = 500;
  constexpr double kLongestStepJod = 0.5;
  const std::size_t count = jod.size();
  const auto log_posterior_at = [&](const Jods& at, Jods& gradient) {
    const double log_likelihood = likelihood.log_likelihood(at, gradient);
    return log_likelihood + prior.add_to(at, gradient);
  };
  std::vector<double> inverse_hessian = likelihood.covariance(jod);
  Jods gradient;
  Jods new_gradient;
  Jods step(count);
  Jods moved(count);
  Jods predicted_step(count);
  double log_posterior = log_posterior_at(jod, gradient);
  for (int iteration = 0; iteration < kMostSteps; ++iteration) {
    multiply(inverse_hessian, gradient, step);
    const double longest = largest_magnitude(step);
    const double before = log_posterior;
    for (double step_size = std::min(1.0, kLongestStepJod / longest);; step_size /= 2) {
      if (step_size * longest < kToleranceJod) return jod;
      for (std::size_t i = 0; i < count; ++i) moved[i] = jod[i] + step_size * step[i];
      if ((log_posterior = log_posterior_at(moved, new_gradient)) > before) break;
    }
    for (std::size_t i = 0; i < count; ++i) {
      step[i] = moved[i] - jod[i];
      gradient[i] -= new_gradient[i];
    }
    if (const double curvature = inner(step, gradient); curvature > 0) {
      multiply(inverse_hessian, gradient, predicted_step);
      const double gain = (1 + inner(gradient, predicted_step) / curvature) / curvature;
      for (std::size_t i = 0; i < count; ++i) {
        const double along_step = gain * step[i] - predicted_step[i] / curvature;
        const double along_predicted = step[i] / curvature;
        for (std::size_t j = 0; j < count; ++j)
          inverse_hessian[i * count + j] += along_step * step[j] - along_predicted * predicted_step[j];
      }
    }
    jod.swap(moved);
    gradient.swap(new_gradient);
  }
  return jod;
}

}  // namespace

std::optional<Jods> fit_jod(const std::vector<PairCount>& pairs, ScalingMethod method, Jods start_jod) {
  Jods jod = std::move(start_jod);
  const std::vector<int> groups = strongly_connected_groups(pairs, count_of(jod));
  if (count_groups(groups) > 1 &&
      (method.prior == PairPrior::kNone || count_groups(connected_groups(pairs, count_of(jod))) > 1))
    return std::nullopt;
  const bool wants_jeffreys =
      method.prior == PairPrior::kJeffreys && std::ranges::any_of(pairs, &PairCount::is_unanimous);
  const auto needs_wins = [&](const PairCount& pair) { return wants_jeffreys || groups[pair.a] != groups[pair.b]; };
  const bool is_padded = std::ranges::any_of(pairs, needs_wins);
  const std::vector<PairCount> counts = is_padded ? with_added_wins(pairs, needs_wins, method.model, jod) : pairs;
  const ChoiceLikelihood likelihood{counts, method.model};
  if (!is_padded) jod = likelihood.maximum_likelihood(std::move(jod));
  if (method.prior != PairPrior::kPwcmp) return jod;
  const DistancePrior prior(pairs, method.model);
  if (is_padded) {
    // If this prior makes an infinite distance finite, the result is near the result of Jeffreys's prior. Otherwise the
    // optimisation diverges.
    constexpr double kDivergenceJod = 2;
    Jods held = maximum_a_posteriori({pairs, method.model}, prior, jod);
    if (std::ranges::equal(held, jod, [](double a, double b) { return std::abs(a - b) < kDivergenceJod; })) return held;
  }
  return maximum_a_posteriori(likelihood, prior, std::move(jod));
}

std::optional<Jods> fit_finite_jod(const std::vector<PairCount>& pairs, ScalingMethod method, const Jods& start_jod) {
  std::optional<Jods> jod = fit_jod(pairs, method, start_jod);
  if (jod || method.prior != PairPrior::kNone) return jod;
  return fit_jod(pairs, {method.model, PairPrior::kJeffreys}, start_jod);
}

}  // namespace limen
