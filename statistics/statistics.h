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
  /// The interval after a monotonic change of scale.
  template <typename Function>
  Interval mapped(Function f) const {
    const double from_low = f(low);
    const double from_high = f(high);
    const double centre = f(value);
    const bool reversed = from_low > centre || from_high < centre || from_low > from_high;
    return {centre, reversed ? from_high : from_low, reversed ? from_low : from_high};
  }
};

// The mean, the standard deviation and the quantiles are missing when there are too few values.
double mean(const std::vector<double>& values);
/// The sample standard deviation, with n - 1 in the denominator.
double standard_deviation(const std::vector<double>& values);
/// The quantile, interpolated linearly between order statistics, as NumPy does by default.
double quantile(std::vector<double> values, double proportion);
double median(std::vector<double> values);
/// The largest absolute value, or 0 if there are no values.
double largest_magnitude(const std::vector<double>& values);

/// The rank of each value, counted from 1. Tied values get their mean rank. Values that differ only by rounding error,
/// as two means of the same votes can, count as tied.
std::vector<double> ranks_of(const std::vector<double>& values);
/// Pearson's and Spearman's correlations are missing if `x` or `y` is constant.
double pearson_r(const std::vector<double>& x, const std::vector<double>& y);
double spearman_r(const std::vector<double>& x, const std::vector<double>& y);
/// Kendall's tau-b.
double kendall_tau(std::vector<double> x, std::vector<double> y);

/// The quantile of Student's t that leaves 2.5% in each tail.
double t95(double degrees_of_freedom);
double t_cdf(double t, double degrees_of_freedom);
/// The mean, with Student's interval.
Interval mean_interval(const std::vector<double>& values);
/// A proportion, with Wilson's interval.
Interval proportion_interval(double successes, double trials);
/// The interval of a weighted sum of independent estimates, from their own intervals (Zou and Donner 2008).
Interval weighted_sum(const std::vector<Interval>& terms, const std::vector<double>& weights);

/// The two-sided p-value of a difference that is normally distributed with this variance.
double two_sided_p(double difference, double variance);
/// The p-values after Holm's adjustment for multiple tests. A missing p-value stays missing, and does not count as a
/// test.
std::vector<double> holm_adjusted(std::vector<double> p_values);
/// The probability of at least `successes` in `trials`, when each trial succeeds with probability `chance`.
double binomial_tail(int successes, int trials, double chance);
/// The probability that a chi-square variable is at least `chi_square`: the p-value of a chi-square test.
double chi_square_tail(double chi_square, double degrees_of_freedom);
double normal_cdf(double z);
/// The standard normal quantile. It is infinite at 0 and 1, and missing for a probability outside that range.
double normal_quantile(double probability);
/// The natural logarithm of the gamma function. Fails at the poles: 0 and the negative integers.
double log_gamma(double x);

}  // namespace limen
