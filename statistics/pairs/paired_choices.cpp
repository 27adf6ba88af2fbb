#include "statistics/pairs/paired_choices.h"

#include <algorithm>
#include <numeric>

#include "statistics/normal.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// This precision keeps the matrix invertible when some stimuli are so far from the rest that their pairs carry no
/// information.
constexpr double kLeastPrecision = 1e-9;

/// Minus the Hessian of the log posterior. The data do not determine the mean of the scores, so the mean is given a
/// precision of its own.
std::vector<double> precision_matrix(const ChoiceLikelihood& likelihood, const std::vector<double>& jod) {
  const int count = count_of(jod);
  std::vector<double> matrix(static_cast<std::size_t>(count) * count, 1.0 / count);
  for (int i = 0; i < count; ++i) matrix[i * count + i] += likelihood.prior_precision + kLeastPrecision;
  for (const PairCount& pair : likelihood.pairs) {
    const double weight = likelihood.curvature(pair, jod);
    matrix[pair.a * count + pair.a] += weight;
    matrix[pair.b * count + pair.b] += weight;
    matrix[pair.a * count + pair.b] -= weight;
    matrix[pair.b * count + pair.a] -= weight;
  }
  return matrix;
}

}  // namespace

LogProbability log_probability_of_choice(ChoiceModel model, double lead_jod) {
  if (model == ChoiceModel::kBradleyTerry) {
    const double log_odds = kLogOddsPerJod * lead_jod;
    const double against = 1 / (1 + std::exp(log_odds));
    return {std::min(0.0, log_odds) - std::log1p(std::exp(-std::abs(log_odds))), kLogOddsPerJod * against,
            square(kLogOddsPerJod) * against * (1 - against)};
  }
  const double z = lead_jod / kThurstoneSdJod;
  const double density_at_0 = 1 / std::sqrt(2 * kPi);
  double value = 0;
  double hazard = 0;
  if (z > -30) {
    const double chance = normal_cdf(z);
    value = std::log(chance);
    hazard = density_at_0 * std::exp(-z * z / 2) / chance;
  } else {  // Φ would soon underflow. This is the start of Laplace's continued fraction.
    hazard = -z + 1 / (-z + 2 / -z);
    value = std::log(density_at_0 / hazard) - z * z / 2;
  }
  return {value, hazard / kThurstoneSdJod, hazard * (hazard + z) / square(kThurstoneSdJod)};
}

int PairTally::add(PairCount count) {
  if (count.a > count.b) count = {count.b, count.a, count.b_wins, count.a_wins};
  const auto [entry, is_new] = places_.emplace(std::pair(count.a, count.b), count_of(pairs_));
  if (is_new) pairs_.push_back({count.a, count.b});
  pairs_[entry->second].a_wins += count.a_wins;
  pairs_[entry->second].b_wins += count.b_wins;
  return entry->second;
}

double ChoiceLikelihood::log_likelihood(const std::vector<double>& jod, std::vector<double>& gradient) const {
  double sum = -prior_precision * std::inner_product(jod.begin(), jod.end(), jod.begin(), 0.0) / 2;
  gradient.resize(jod.size());
  for (std::size_t i = 0; i < jod.size(); ++i) gradient[i] = -prior_precision * jod[i];
  const auto add = [&](int winner, int loser, double wins) {
    if (wins == 0) return;
    const LogProbability chance = log_probability_of_choice(model, jod[winner] - jod[loser]);
    sum += wins * chance.value;
    gradient[winner] += wins * chance.slope;
    gradient[loser] -= wins * chance.slope;
  };
  for (const PairCount& pair : pairs) {
    add(pair.a, pair.b, pair.a_wins);
    add(pair.b, pair.a, pair.b_wins);
  }
  return sum;
}

double ChoiceLikelihood::curvature(const PairCount& pair, const std::vector<double>& jod) const {
  const double lead = jod[pair.a] - jod[pair.b];
  return (pair.a_wins > 0 ? pair.a_wins * log_probability_of_choice(model, lead).curvature : 0) +
         (pair.b_wins > 0 ? pair.b_wins * log_probability_of_choice(model, -lead).curvature : 0);
}

std::vector<double> ChoiceLikelihood::maximum_likelihood(std::vector<double> start_jod) const {
  constexpr int kMostSteps = 200;
  constexpr double kLongestStepJod = 4;
  // Each Newton step squares the error, so the last step leaves an error of about 1e-8.
  constexpr double kLastStepJod = 1e-4;
  std::vector<double> jod = std::move(start_jod);
  const int count = count_of(jod);
  std::vector<double> gradient;
  std::vector<double> moved(count);
  double value = log_likelihood(jod, gradient);
  for (int iteration = 0; iteration < kMostSteps; ++iteration) {
    const std::vector<double> step = solve_positive_definite(precision_matrix(*this, jod), gradient);
    const double longest = largest_magnitude(step);
    const double before = value;
    for (double step_size = std::min(1.0, kLongestStepJod / longest);; step_size /= 2) {
      for (int i = 0; i < count; ++i) moved[i] = jod[i] + step_size * step[i];
      if (step_size * longest < kLastStepJod || (value = log_likelihood(moved, gradient)) >= before) break;
    }
    jod.swap(moved);
    if (value <= before) break;
  }
  const double centre = mean(jod);
  for (double& score : jod) score -= centre;
  return jod;
}

std::vector<double> ChoiceLikelihood::covariance(const std::vector<double>& jod) const {
  const int count = count_of(jod);
  std::vector<double> matrix = precision_matrix(*this, jod);
  invert_positive_definite(matrix, count);
  for (double& element : matrix) element -= 1 / (count * (1 + prior_precision + kLeastPrecision));
  return matrix;
}

}  // namespace limen
