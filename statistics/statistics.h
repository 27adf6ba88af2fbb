#pragma once

#include <vector>

#include "core/numbers.h"

namespace limen {

/// The normal quantile that leaves 2.5% in each tail.
inline constexpr double kZ95 = 1.959963984540054;

/// A value with its 95% interval. Any part may be missing.
struct Interval {
  double value = kMissing;
  double low = kMissing;
  double high = kMissing;

  bool bounded() const { return present(low) && present(high); }
  bool covers(double truth) const { return low <= truth && truth <= high; }
  /// The same interval after a monotonic change of scale.
  template <typename Function>
  Interval mapped(Function f) const {
    const double from_low = f(low);
    const double from_high = f(high);
    const double centre = f(value);
    const bool reversed = from_low > centre || from_high < centre || from_low > from_high;
    return {centre, reversed ? from_high : from_low, reversed ? from_low : from_high};
  }
};

// Each is missing when there are too few values.
double mean(const std::vector<double>& values);
/// With n - 1.
double standard_deviation(const std::vector<double>& values);
/// Interpolated between order statistics, as NumPy does by default.
double quantile(std::vector<double> values, double proportion);
double median(std::vector<double> values);
/// 0 when there are none.
double largest_magnitude(const std::vector<double>& values);

/// From 1. Ties get their mean rank, and so do values that only rounding parts, as it does means of the same votes.
std::vector<double> ranks_of(const std::vector<double>& values);
/// Both are missing where either has no spread.
double pearson_r(const std::vector<double>& x, const std::vector<double>& y);
double spearman_r(const std::vector<double>& x, const std::vector<double>& y);
/// Kendall's tau-b.
double kendall_tau(std::vector<double> x, std::vector<double> y);

/// Student's t that leaves 2.5% in each tail.
double t95(double degrees_of_freedom);
double t_cdf(double t, double degrees_of_freedom);
/// The mean, with Student's interval.
Interval mean_interval(const std::vector<double>& values);
/// A proportion, with Wilson's interval.
Interval proportion_interval(double successes, double trials);
/// The interval of a weighted sum of independent estimates, from their own intervals (Zou and Donner 2008).
Interval weighted_sum(const std::vector<Interval>& terms, const std::vector<double>& weights);

/// Of a difference that is normal with this variance.
double two_sided_p(double difference, double variance);
/// Holm's adjustment for testing them all. Missing ones stay so, and do not count.
std::vector<double> holm_adjusted(std::vector<double> p_values);
/// The chance of at least `successes` in `trials`.
double binomial_tail(int successes, int trials, double chance);
/// The probability that a chi-square variable is at least `chi_square`: the p-value of a chi-square test.
double chi_square_tail(double chi_square, double degrees_of_freedom);
double normal_cdf(double z);
/// The standard normal quantile. It is infinite at 0 and 1, and missing for a probability outside that range.
double normal_quantile(double probability);
/// The natural logarithm of the gamma function. Fails at the poles: 0 and the negative integers.
double log_gamma(double x);

}  // namespace limen
