#pragma once

#include <algorithm>
#include <vector>

#include "statistics/normal.h"
#include "statistics/statistics.h"

namespace limen {

/// The nodes and weights of a rule for integrating a function with one main peak. They are close together at the peak
/// and ever further apart in the tails: evenly spaced in asinh((x - centre) / (2 spread)).
struct Quadrature {
  /// Where a density peaks, and the sd of a normal as sharp. Both come from its square, so long tails hardly count.
  struct Peak {
    double centre = 0;
    double spread = 1;
  };

  Quadrature(Peak peak, double low, double high, int count);

  /// `masses` are by node, and sum to 1.
  Peak peak_of(const std::vector<double>& masses) const;
  Normal moments_of(const std::vector<double>& masses) const;
  /// The masses of a density that need not be normalised.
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

/// A distribution of one value, known at the nodes of a rule and interpolated between them.
class Density {
 public:
  Density(Quadrature rule, std::vector<double> masses);

  Normal moments() const { return rule_.moments_of(masses_); }
  /// The mean and the variance of its product with a normal.
  Normal moments_times(const Normal& other) const;
  double below(double x) const;
  double quantile(double probability) const;
  /// The most probable value. On a plateau it is the plateau's middle.
  double mode() const;
  /// The central 95%, widened if need be to hold `value`.
  Interval interval_about(double value) const {
    return {value, std::min(value, quantile(0.025)), std::max(value, quantile(0.975))};
  }

  /// That of offset + gain x.
  Density mapped(double gain, double offset = 0) const;
  /// About its mean.
  Density stretched(double gain) const { return mapped(gain, moments().mean * (1 - gain)); }
  /// That of the sum of two independent values.
  Density plus(const Density& other) const;

 private:
  double at(double x) const;
  /// The fine step that holds `x`, which is inside the nodes.
  std::size_t step_of(double x) const;

  Quadrature rule_;
  std::vector<double> masses_;
  /// Between these the density is a straight line.
  std::vector<double> fine_nodes_;
  std::vector<double> fine_densities_;
  std::vector<double> cumulative_;
};

}  // namespace limen
