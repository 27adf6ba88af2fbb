#pragma once

#include <functional>

#include "statistics/density.h"

namespace limen {

/// A posterior over a few parameters, integrated on a grid that moves and shrinks until it suits the posterior. The
/// likelihood is kept, so that integrating again under a prior that has changed a little costs little.
class AdaptiveGrid {
 public:
  struct Axis {
    /// The grid is first placed around this peak.
    Quadrature::Peak peak;
    /// The number of nodes. A single node fixes the parameter at the centre of the peak.
    int nodes = 1;
    /// The nodes reach this many spreads from the centre, within `low` and `high`.
    double reach = kInfinity;
    double low = -kInfinity;
    double high = kInfinity;
  };
  /// Gives the likelihood, up to a constant factor, at every combination of the rules' nodes. The first axis varies
  /// fastest.
  using Likelihood = std::function<std::vector<double>(const std::vector<Quadrature>& rules)>;
  /// Gives the prior density of one axis. The priors of the axes are independent.
  using Prior = std::function<double(int axis, double value)>;

  AdaptiveGrid(std::vector<Axis> axes, Likelihood likelihood);

  void integrate(const Prior& prior);

  const Quadrature& rule(int axis) const { return rules_[axis]; }
  const std::vector<double>& masses(int axis) const { return masses_[axis]; }
  Normal moments(int axis) const { return rules_[axis].moments_of(masses_[axis]); }
  Density density(int axis) const { return {rules_[axis], masses_[axis]}; }
  double covariance_with_first(int axis) const { return covariances_[axis]; }

 private:
  void place_nodes();
  void sum(const Prior& prior);
  /// Moves the axes toward the posterior's peak. Returns false, and moves nothing, if the grid already suits the
  /// posterior.
  bool follow_posterior();

  std::vector<Axis> axes_;
  Likelihood likelihood_at_;
  std::vector<Quadrature> rules_;
  std::vector<double> likelihood_;
  std::vector<std::vector<double>> masses_;
  std::vector<double> covariances_;
};

}  // namespace limen
