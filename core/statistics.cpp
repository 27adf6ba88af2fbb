#include "core/statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

#include <algorithm>
#include <numeric>

namespace limen {

double mean(const std::vector<double>& values) {
  return values.empty() ? kMissing : std::accumulate(values.begin(), values.end(), 0.0) / count_of(values);
}

double standard_deviation(const std::vector<double>& values) {
  if (values.size() < 2) return kMissing;
  const double centre = mean(values);
  double sum = 0;
  for (const double value : values) sum += square(value - centre);
  return std::sqrt(sum / (count_of(values) - 1));
}

double quantile(std::vector<double> values, double proportion) {
  if (values.empty()) return kMissing;
  std::sort(values.begin(), values.end());
  return gsl_stats_quantile_from_sorted_data(values.data(), 1, values.size(), proportion);
}

double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

double t95(double degrees_of_freedom) {
  return degrees_of_freedom >= 1 ? gsl_cdf_tdist_Pinv(0.975, degrees_of_freedom) : kMissing;
}

double t_cdf(double t, double degrees_of_freedom) { return gsl_cdf_tdist_P(t, degrees_of_freedom); }

Interval mean_interval(const std::vector<double>& values) {
  const double centre = mean(values);
  const double half = t95(count_of(values) - 1) * standard_deviation(values) / std::sqrt(values.size());
  return {centre, centre - half, centre + half};
}

Interval proportion_interval(double successes, double trials) {
  if (trials <= 0) return {};
  const double z2 = square(kZ95);
  const double p = successes / trials;
  const double centre = (successes + z2 / 2) / (trials + z2);
  const double half = kZ95 * std::sqrt(successes * (1 - p) + z2 / 4) / (trials + z2);
  return {p, std::min(p, centre - half), std::max(p, centre + half)};
}

Interval weighted_sum(const std::vector<Interval>& terms, const std::vector<double>& weights) {
  double sum = 0;
  double below = 0;
  double above = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const double down = square(weights[i] * (terms[i].value - terms[i].low));
    const double up = square(weights[i] * (terms[i].high - terms[i].value));
    sum += weights[i] * terms[i].value;
    below += weights[i] > 0 ? down : up;
    above += weights[i] > 0 ? up : down;
  }
  return {sum, sum - std::sqrt(below), sum + std::sqrt(above)};
}

double binomial_tail(int successes, int trials, double chance) {
  return successes > 0 ? gsl_cdf_binomial_Q(successes - 1, chance, trials) : 1;
}

double normal_cdf(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }
double normal_quantile(double probability) { return gsl_cdf_ugaussian_Pinv(probability); }

}  // namespace limen
