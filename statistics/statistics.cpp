#include "statistics/statistics.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_statistics_double.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>

#include "statistics/gsl_checks.h"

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

double largest_magnitude(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

double pearson_r(const std::vector<double>& x, const std::vector<double>& y) {
  const auto is_flat = [](const std::vector<double>& values) {
    return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
  };
  return is_flat(x) || is_flat(y) ? kMissing
                                  : std::clamp(gsl_stats_correlation(x.data(), 1, y.data(), 1, x.size()), -1.0, 1.0);
}

std::vector<double> ranks_of(const std::vector<double>& values) {
  std::vector<int> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int i) { return values[i]; });
  const double tolerance =
      values.empty() ? 0 : 1e-13 * std::max(std::abs(quantile(values, 0.1)), std::abs(quantile(values, 0.9)));
  std::vector<double> ranks(values.size());
  for (int first = 0, end = 0; first < count_of(order); first = end) {
    do {
      ++end;
    } while (end < count_of(order) && values[order[end]] - values[order[first]] <= tolerance);
    for (int i = first; i < end; ++i) ranks[order[i]] = (first + end + 1) / 2.0;
  }
  return ranks;
}

double spearman_r(const std::vector<double>& x, const std::vector<double>& y) {
  return pearson_r(ranks_of(x), ranks_of(y));
}

double kendall_tau(std::vector<double> x, std::vector<double> y) {
  x = ranks_of(x);
  y = ranks_of(y);
  const auto sign = [](double value) { return static_cast<int>(value > 0) - static_cast<int>(value < 0); };
  std::int64_t agreement = 0;
  std::int64_t untied_x = 0;
  std::int64_t untied_y = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const std::int64_t along_x = sign(x[i] - x[j]);
      const std::int64_t along_y = sign(y[i] - y[j]);
      agreement += along_x * along_y;
      untied_x += along_x * along_x;
      untied_y += along_y * along_y;
    }
  }
  return static_cast<double>(agreement) / std::sqrt(static_cast<double>(untied_x) * static_cast<double>(untied_y));
}

double two_sided_p(double difference, double variance) {
  return difference == 0 ? 1 : 2 * normal_cdf(-std::abs(difference) / std::sqrt(variance));
}

std::vector<double> holm_adjusted(std::vector<double> p_values) {
  std::vector<double*> order;
  for (double& p : p_values) {
    if (present(p)) order.push_back(&p);
  }
  std::ranges::sort(order, {}, [](const double* p) { return *p; });
  double highest = 0;
  for (int i = 0; i < count_of(order); ++i)
    *order[i] = highest = std::max(highest, std::min(1.0, (count_of(order) - i) * *order[i]));
  return p_values;
}

double t95(double degrees_of_freedom) {
  return degrees_of_freedom >= 1
             ? call_gsl_cdf("computing a quantile of Student's t", gsl_cdf_tdist_Pinv, 0.975, degrees_of_freedom)
             : kMissing;
}

double t_cdf(double t, double degrees_of_freedom) {
  return call_gsl_cdf("computing a probability of Student's t", gsl_cdf_tdist_P, t, degrees_of_freedom);
}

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
  return successes > 0 ? call_gsl_cdf("computing a binomial tail", gsl_cdf_binomial_Q, successes - 1, chance, trials)
                       : 1;
}

double chi_square_tail(double chi_square, double degrees_of_freedom) {
  if (chi_square <= 0) return 1;
  // This is the incomplete gamma function, which reports a status where gsl_cdf_chisq_Q does not. Below the mean, the
  // lower tail is the more accurate of the two.
  const bool below_mean = chi_square < degrees_of_freedom;
  const auto incomplete_gamma = below_mean ? gsl_sf_gamma_inc_P_e : gsl_sf_gamma_inc_Q_e;
  gsl_sf_result tail;
  check_gsl(incomplete_gamma(degrees_of_freedom / 2, chi_square / 2, &tail), "computing a chi-square tail");
  return below_mean ? 1 - tail.val : tail.val;
}

double normal_cdf(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }
double normal_quantile(double probability) { return gsl_cdf_ugaussian_Pinv(probability); }

double log_gamma(double x) {
  gsl_sf_result result;
  check_gsl(gsl_sf_lngamma_e(x, &result), "computing the logarithm of the gamma function");
  return result.val;
}

}  // namespace limen
