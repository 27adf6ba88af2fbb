#pragma once

#include <algorithm>
#include <vector>

#include "statistics/normal.h"
#include "statistics/statistics.h"

namespace limen {

/// The nodes and weights of a quadrature rule for a function with one main peak. The nodes are close together at the
/// peak and further apart in the tails: they are evenly spaced in asinh((x - centre) / (2 spread)).
struct Quadrature {
  /// The location of a density's peak, and the standard deviation of an equally sharp normal distribution. Both are
  /// computed from the squared density, so long tails have little effect.
  struct Peak {
    double centre = 0;
    double spread = 1;
  };

  Quadrature(Peak peak, double low, double high, int count);

  /// Finds the peak of a distribution. `masses` holds the probability of each node, and sums to 1.
  Peak peak_of(const std::vector<double>& masses) const;
  Normal moments_of(const std::vector<double>& masses) const;
  /// The probability of each node under `density`, which need not be normalised.
  template <typename Function>
  std::vector<double> masses_of(Function density) const {
    std::vector<double> masses(nodes.size());
    double total = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i) total += masses[i] = weights[i] * density(nodes[i]);
    for (double& mass : masses) mass /= total;
    return masses;
  }

  std::vector<double> nodes;
  std::vector<double> weights;
};

/// A univariate distribution that is known at the nodes of a quadrature rule and interpolated between them.
class Density {
 public:
  Density(Quadrature rule, std::vector<double> masses);

  Normal moments() const { return rule_.moments_of(masses_); }
  /// The mean and the variance of the normalised product of this density and a normal density.
  Normal moments_times(const Normal& other) const;
  double below(double x) const;
  double quantile(double probability) const;
  /// The most probable value. If the density has a flat top, the mode is the middle of that top.
  double mode() const;
  /// The central 95% interval, widened if necessary to include `value`.
  Interval interval_about(double value) const {
    return {value, std::min(value, quantile(0.025)), std::max(value, quantile(0.975))};
  }

  /// The distribution of offset + gain x.
  Density mapped(double gain, double offset = 0) const;
  /// The distribution scaled by `gain` about its mean.
  Density stretched(double gain) const { return mapped(gain, moments().mean * (1 - gain)); }
  /// The distribution of the sum of two independent variables: the convolution of their densities.
  Density plus(const Density& other) const;

 private:
  double at(double x) const;
  /// The index of the interval between fine nodes that contains `x`. `x` must be within the range of the nodes.
  std::size_t step_of(double x) const;

  Quadrature rule_;
  std::vector<double> masses_;
  /// The density is linear between neighbouring fine nodes.
  std::vector<double> fine_nodes_;
  std::vector<double> fine_densities_;
  std::vector<double> cumulative_;
};

}  // namespace limen
