#include "statistics/pairs/jod_fit.h"

#include <algorithm>
#include <numeric>

#include "statistics/pairs/distance_prior.h"
#include "statistics/pairs/pair_graph.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

using Jods = std::vector<double>;

constexpr double kSettledJod = 1e-4;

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
  constexpr int kMostTurns = 200;
  constexpr int kBoldTurns = 20;
  constexpr double kLeastWins = 1e-9;
  constexpr double kLongestStepJod = 1;
  std::vector<PairCount> padded = pairs;
  const ChoiceLikelihood likelihood{padded, model};
  Jods gradient;
  Jods step(jod.size());
  for (int turn = 0; turn < kMostTurns; ++turn) {
    const std::vector<double> covariance = likelihood.covariance(jod);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (!is_chosen(pairs[i])) continue;
      const auto [a, b, a_wins, b_wins] = pairs[i];
      const double leverage =
          likelihood.curvature(padded[i], jod) * variance_of_difference(covariance, count_of(jod), a, b);
      const double added = std::max(kLeastWins, leverage / 2);
      padded[i] = {a, b, a_wins + added, b_wins + added};
    }
    likelihood.at(jod, gradient);
    multiply(covariance, gradient, step);
    const double longest = largest_magnitude(step);
    // The leverage can oscillate between two pairs. Shorter steps damp that oscillation.
    const double share = std::min(turn < kBoldTurns ? 1 : 0.5, kLongestStepJod / longest);
    for (std::size_t i = 0; i < jod.size(); ++i) jod[i] += share * step[i];
    if (longest < kSettledJod) return padded;
  }
  jod = likelihood.likeliest(std::move(jod));
  return padded;
}

/// Maximises the product of the likelihood and the prior by BFGS, starting from the maximum of the likelihood. The
/// Hessian of the log-likelihood is close to the Hessian of the log posterior, so few steps are needed.
Jods climb_with_prior(const ChoiceLikelihood& likelihood, DistancePrior prior, Jods jod) {
  constexpr int kMostSteps = 500;
  constexpr double kLongestStepJod = 0.5;
  const std::size_t count = jod.size();
  const auto height_at = [&](const Jods& at, Jods& gradient) {
    const double height = likelihood.at(at, gradient);
    return height + prior.add_to(at, gradient);
  };
  std::vector<double> inverse = likelihood.covariance(jod);
  Jods gradient;
  Jods new_gradient;
  Jods step(count);
  Jods moved(count);
  Jods answer(count);
  double height = height_at(jod, gradient);
  for (int turn = 0; turn < kMostSteps; ++turn) {
    multiply(inverse, gradient, step);
    const double longest = largest_magnitude(step);
    const double before = height;
    for (double share = std::min(1.0, kLongestStepJod / longest);; share /= 2) {
      if (share * longest < kSettledJod) return jod;
      for (std::size_t i = 0; i < count; ++i) moved[i] = jod[i] + share * step[i];
      if ((height = height_at(moved, new_gradient)) > before) break;
    }
    for (std::size_t i = 0; i < count; ++i) {
      step[i] = moved[i] - jod[i];
      gradient[i] -= new_gradient[i];
    }
    if (const double bend = inner(step, gradient); bend > 0) {
      multiply(inverse, gradient, answer);
      const double gain = (1 + inner(gradient, answer) / bend) / bend;
      for (std::size_t i = 0; i < count; ++i) {
        const double along_step = gain * step[i] - answer[i] / bend;
        const double along_answer = step[i] / bend;
        for (std::size_t j = 0; j < count; ++j)
          inverse[i * count + j] += along_step * step[j] - along_answer * answer[j];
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
  const std::vector<int> groups = contested_groups(pairs, count_of(jod));
  if (count_groups(groups) > 1 &&
      (method.prior == PairPrior::kNone || count_groups(compared_groups(pairs, count_of(jod))) > 1))
    return std::nullopt;
  const bool wants_jeffreys =
      method.prior == PairPrior::kJeffreys && std::ranges::any_of(pairs, &PairCount::is_unanimous);
  const auto needs_wins = [&](const PairCount& pair) { return wants_jeffreys || groups[pair.a] != groups[pair.b]; };
  const bool is_padded = std::ranges::any_of(pairs, needs_wins);
  const std::vector<PairCount> counts = is_padded ? with_added_wins(pairs, needs_wins, method.model, jod) : pairs;
  const ChoiceLikelihood likelihood{counts, method.model};
  if (!is_padded) jod = likelihood.likeliest(std::move(jod));
  if (method.prior != PairPrior::kPwcmp) return jod;
  const DistancePrior prior(pairs, method.model);
  if (is_padded) {
    // If this prior makes an infinite distance finite, the result is near the result of Jeffreys's prior. Otherwise the
    // optimisation diverges.
    constexpr double kRunawayJod = 2;
    Jods held = climb_with_prior({pairs, method.model}, prior, jod);
    if (std::ranges::equal(held, jod, [](double a, double b) { return std::abs(a - b) < kRunawayJod; })) return held;
  }
  return climb_with_prior(likelihood, prior, std::move(jod));
}

std::optional<Jods> fit_finite_jod(const std::vector<PairCount>& pairs, ScalingMethod method, const Jods& start_jod) {
  std::optional<Jods> jod = fit_jod(pairs, method, start_jod);
  if (jod || method.prior != PairPrior::kNone) return jod;
  return fit_jod(pairs, {method.model, PairPrior::kJeffreys}, start_jod);
}

}  // namespace limen
