#include "statistics/adaptive_grid.h"

#include <algorithm>

namespace limen {
namespace {

constexpr int kMostMoves = 40;
/// The grid moves when the peak is this many spreads from its centre, or sharper or broader by this factor.
constexpr double kMostOffset = 0.75;
constexpr double kMostRatio = 1.5;
constexpr double kMostNarrowing = 3;

}  // namespace

AdaptiveGrid::AdaptiveGrid(std::vector<Axis> axes, Likelihood likelihood)
    : axes_(std::move(axes)),
      likelihood_at_(std::move(likelihood)),
      masses_(axes_.size()),
      covariances_(axes_.size()) {}

void AdaptiveGrid::integrate(const Prior& prior) {
  if (likelihood_.empty()) place_nodes();
  sum(prior);
  for (int move = 0; move < kMostMoves && follow_posterior(); ++move) {
    place_nodes();
    sum(prior);
  }
}

void AdaptiveGrid::place_nodes() {
  rules_.clear();
  for (const Axis& axis : axes_) {
    const auto [centre, spread] = axis.peak;
    rules_.emplace_back(axis.peak, std::max(axis.low, centre - axis.reach * spread),
                        std::min(axis.high, centre + axis.reach * spread), axis.nodes);
  }
  likelihood_ = likelihood_at_(rules_);
}

void AdaptiveGrid::sum(const Prior& prior) {
  const int axes = count_of(axes_);
  std::vector<std::vector<double>> priors(axes);
  std::vector<std::vector<double>> first_sums(axes);
  for (int k = 0; k < axes; ++k) {
    // The floor lets a grid that is far out in its prior's tail find its way back.
    priors[k] = rules_[k].masses_of([&](double x) { return axes_[k].nodes > 1 ? std::max(prior(k, x), 1e-50) : 1; });
    masses_[k].assign(axes_[k].nodes, 0);
    first_sums[k].assign(axes_[k].nodes, 0);
  }
  const std::vector<double>& first_nodes = rules_[0].nodes;
  std::vector<int> node(axes);
  double total = 0;
  for (std::size_t row = 0; row < likelihood_.size(); row += first_nodes.size()) {
    double weight = 1;
    for (int k = 1; k < axes; ++k) weight *= priors[k][node[k]];
    double row_mass = 0;
    double row_sum = 0;
    for (std::size_t i = 0; i < first_nodes.size(); ++i) {
      const double mass = weight * priors[0][i] * likelihood_[row + i];
      masses_[0][i] += mass;
      row_mass += mass;
      row_sum += mass * first_nodes[i];
    }
    total += row_mass;
    for (int k = 1; k < axes; ++k) {
      masses_[k][node[k]] += row_mass;
      first_sums[k][node[k]] += row_sum;
    }
    for (int k = 1; k < axes && ++node[k] == axes_[k].nodes; ++k) node[k] = 0;
  }
  for (int k = 0; k < axes; ++k) {
    for (double& mass : masses_[k]) mass /= total;
    const double mean = moments(k).mean;
    covariances_[k] = 0;
    for (int i = 0; i < axes_[k].nodes; ++i) covariances_[k] += first_sums[k][i] / total * (rules_[k].nodes[i] - mean);
  }
}

bool AdaptiveGrid::follow_posterior() {
  std::vector<Axis> moved = axes_;
  bool suits = true;
  for (int k = 0; k < count_of(axes_); ++k) {
    if (axes_[k].nodes == 1) continue;
    const Quadrature::Peak old = axes_[k].peak;
    Quadrature::Peak& now = moved[k].peak = rules_[k].peak_of(masses_[k]);
    const double offset = std::abs(now.centre - old.centre) / old.spread;
    // A posterior that piles up at the last node only appears to be sharp, so the axis is widened. While another axis
    // is too coarse, the peak on this axis may be false, so the axis is narrowed only gradually.
    now.spread = offset > 0.75 * axes_[k].reach ? 2 * old.spread : std::max(now.spread, old.spread / kMostNarrowing);
    suits = suits && offset < kMostOffset && std::abs(std::log(now.spread / old.spread)) < std::log(kMostRatio);
  }
  if (!suits) axes_ = std::move(moved);
  return !suits;
}

}  // namespace limen
