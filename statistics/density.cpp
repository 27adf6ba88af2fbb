#include "statistics/density.h"

#include <gsl/gsl_interp.h>

#include <algorithm>

#include "core/error.h"
#include "statistics/gsl_checks.h"

namespace limen {
namespace {

constexpr int kFineSteps = 4;
constexpr int kSumNodes = 41;

}  // namespace

Quadrature::Quadrature(Peak peak, double low, double high, int count) : nodes(count, peak.centre), weights(count, 1) {
  if (count == 1) return;
  const double width = 2 * peak.spread;
  const double first = std::asinh((low - peak.centre) / width);
  const double step = (std::asinh((high - peak.centre) / width) - first) / (count - 1);
  for (int i = 0; i < count; ++i) {
    const double offset = width * std::sinh(first + i * step);
    nodes[i] += offset;
    weights[i] = step * std::sqrt(square(width) + square(offset));
  }
}

Quadrature::Peak Quadrature::peak_of(const std::vector<double>& masses) const {
  MixtureMoments squared;
  for (std::size_t i = 0; i < nodes.size(); ++i) squared.add(square(masses[i]) / weights[i], nodes[i]);
  return {squared.normal().mean, std::numbers::inv_sqrtpi / (2 * squared.weight())};
}

Normal Quadrature::moments_of(const std::vector<double>& masses) const {
  Normal moments{0, 0};
  for (std::size_t i = 0; i < nodes.size(); ++i) moments.mean += masses[i] * nodes[i];
  for (std::size_t i = 0; i < nodes.size(); ++i) moments.variance += masses[i] * square(nodes[i] - moments.mean);
  return moments;
}

Density::Density(Quadrature rule, std::vector<double> masses) : rule_(std::move(rule)), masses_(std::move(masses)) {
  const std::vector<double>& nodes = rule_.nodes;
  if (std::adjacent_find(nodes.begin(), nodes.end(), [](double a, double b) { return !(a < b); }) != nodes.end())
    fail("the posterior of a threshold could not be computed");
  std::vector<double> logs(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) logs[i] = std::log(std::max(masses_[i], 1e-200) / rule_.weights[i]);
  // Steffen's cubic never overshoots, as a spline would at the edge of a plateau.
  constexpr std::string_view kTask = "interpolating a posterior density";
  const auto cubic = own_gsl(gsl_interp_alloc(gsl_interp_steffen, nodes.size()), gsl_interp_free, kTask);
  check_gsl(gsl_interp_init(cubic.get(), nodes.data(), logs.data(), nodes.size()), kTask);
  for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
    for (int step = 0; step < kFineSteps; ++step)
      fine_nodes_.push_back(std::lerp(nodes[i], nodes[i + 1], 1.0 * step / kFineSteps));
  }
  fine_nodes_.push_back(nodes.back());
  double total = 0;
  for (std::size_t i = 0; i < fine_nodes_.size(); ++i) {
    double log_density = 0;
    check_gsl(gsl_interp_eval_e(cubic.get(), nodes.data(), logs.data(), fine_nodes_[i], nullptr, &log_density), kTask);
    fine_densities_.push_back(std::exp(log_density));
    if (i > 0) total += (fine_densities_[i - 1] + fine_densities_[i]) / 2 * (fine_nodes_[i] - fine_nodes_[i - 1]);
    cumulative_.push_back(total);
  }
  for (double& density : fine_densities_) density /= total;
  for (double& share : cumulative_) share /= total;
}

std::size_t Density::step_of(double x) const {
  return std::upper_bound(fine_nodes_.begin(), fine_nodes_.end(), x) - fine_nodes_.begin() - 1;
}

double Density::at(double x) const {
  if (x <= fine_nodes_.front() || x >= fine_nodes_.back()) return 0;
  const std::size_t i = step_of(x);
  const double share = (x - fine_nodes_[i]) / (fine_nodes_[i + 1] - fine_nodes_[i]);
  return fine_densities_[i] + share * (fine_densities_[i + 1] - fine_densities_[i]);
}

double Density::below(double x) const {
  if (x <= fine_nodes_.front() || x >= fine_nodes_.back()) return x <= fine_nodes_.front() ? 0 : 1;
  const std::size_t i = step_of(x);
  return std::min(1.0, cumulative_[i] + (fine_densities_[i] + at(x)) / 2 * (x - fine_nodes_[i]));
}

double Density::quantile(double probability) const {
  const std::size_t i = std::upper_bound(cumulative_.begin(), cumulative_.end(), probability) - cumulative_.begin() - 1;
  const double left = probability - cumulative_[i];
  const double slope = (fine_densities_[i + 1] - fine_densities_[i]) / (fine_nodes_[i + 1] - fine_nodes_[i]);
  const double density = std::sqrt(std::max(0.0, square(fine_densities_[i]) + 2 * slope * left));
  return fine_nodes_[i] + 2 * left / (fine_densities_[i] + density);
}

double Density::mode() const {
  // The mode is taken as the mean under a high power of the density. Unlike the highest node, this mean moves smoothly
  // with the data.
  const double highest = *std::max_element(fine_densities_.begin(), fine_densities_.end());
  MixtureMoments peak;
  for (std::size_t i = 1; i + 1 < fine_nodes_.size(); ++i) {
    const double power = square(square(square(square(fine_densities_[i] / highest))));
    peak.add(power * (fine_nodes_[i + 1] - fine_nodes_[i - 1]), fine_nodes_[i]);
  }
  return peak.normal().mean;
}

Normal Density::moments_times(const Normal& other) const {
  // The nodes are placed where the product would be if both densities were normal.
  const Normal own = moments();
  const Normal guess = other.times({1 / own.variance, own.mean / own.variance});
  const double spread = std::min(guess.sd(), 2 * rule_.peak_of(masses_).spread);
  const Quadrature rule({guess.mean, spread}, std::min(guess.mean, other.mean) - 5 * other.sd(),
                        std::max(guess.mean, other.mean) + 5 * other.sd(), kSumNodes);
  const Normal product = rule.moments_of(rule.masses_of([&](double x) { return at(x) * other.density(x); }));
  return product.variance > 0 ? product : guess;
}

Density Density::mapped(double gain, double offset) const {
  Density result = *this;
  for (std::vector<double>* nodes : {&result.rule_.nodes, &result.fine_nodes_}) {
    for (double& node : *nodes) node = offset + gain * node;
  }
  for (double& weight : result.rule_.weights) weight *= std::abs(gain);
  for (double& density : result.fine_densities_) density /= std::abs(gain);
  if (gain > 0) return result;
  for (double& share : result.cumulative_) share = 1 - share;
  for (std::vector<double>* values : {&result.rule_.nodes, &result.rule_.weights, &result.masses_, &result.fine_nodes_,
                                      &result.fine_densities_, &result.cumulative_})
    std::reverse(values->begin(), values->end());
  return result;
}

Density Density::plus(const Density& other) const {
  const Quadrature::Peak own = rule_.peak_of(masses_);
  const Quadrature::Peak others = other.rule_.peak_of(other.masses_);
  // The convolution is summed over the nodes of the sharper density, because the broader density changes little between
  // those nodes.
  if (own.spread > others.spread) return other.plus(*this);
  constexpr double kTail = 1e-7;
  Quadrature rule({own.centre + others.centre, std::hypot(own.spread, others.spread)},
                  quantile(kTail) + other.quantile(kTail), quantile(1 - kTail) + other.quantile(1 - kTail), kSumNodes);
  std::vector<double> masses = rule.masses_of([&](double sum) {
    double density = 0;
    for (std::size_t i = 0; i < masses_.size(); ++i)
      density += masses_[i] > 1e-12 ? masses_[i] * other.at(sum - rule_.nodes[i]) : 0;
    return density;
  });
  return {std::move(rule), std::move(masses)};
}

}  // namespace limen
