#include "analysis/fits/posterior.h"

#include <algorithm>
#include <array>
#include <tuple>

namespace limen {
namespace {

/// Equal cells between two bounds, with the posterior weight of each.
template <int kCells>
struct Marginal {
  double low;
  double high;
  std::array<double, kCells> weights{};

  double at(double cell) const { return low + (high - low) * cell / kCells; }

  /// Closes in on the cells that have weight. False when they already fill enough of the range.
  bool narrow() {
    const double least = 1e-4 * *std::max_element(weights.begin(), weights.end());
    const auto counts = [&](double weight) { return weight > least; };
    const auto first = static_cast<double>(std::find_if(weights.begin(), weights.end(), counts) - weights.begin());
    const auto end = static_cast<double>(weights.rend() - std::find_if(weights.rbegin(), weights.rend(), counts));
    if (end - first >= 0.55 * kCells) return false;
    std::tie(low, high) = std::pair(at(std::max(0.0, first - 0.75)), at(std::min<double>(kCells, end + 0.75)));
    return true;
  }

  double quantile(double proportion) const {
    double left = 0;
    for (const double weight : weights) left += proportion * weight;
    int cell = 0;
    for (; cell + 1 < kCells && left > weights[cell]; ++cell) left -= weights[cell];
    return at(cell + left / weights[cell]);
  }
};

constexpr int kThresholdCells = 36;
constexpr int kSlopeCells = 10;

}  // namespace

Interval posterior_interval(const std::vector<Count>& counts, const FitModel& model, const Fit& fit, double f,
                            const ThresholdPrior& prior) {
  const PsychometricFunction& best = fit.function;
  const double z = Sigmoid::inverse(best.family, f);
  const double span = 1 - best.guess - best.lapse;
  std::vector<double> u;
  u.reserve(counts.size());
  for (const Count& count : counts) u.push_back(best.u(count.level));
  const auto weight_of = [&](double threshold_u, double log_slope) {
    const double slope = std::copysign(std::exp(log_slope), prior.slope);
    double sum = -square((log_slope - std::log(std::abs(prior.slope))) / prior.log_slope_sd) / 2;
    for (std::size_t i = 0; i < u.size(); ++i) {
      const Sigmoid s = Sigmoid::at(best.family, z + slope * (u[i] - threshold_u));
      sum += count_log_likelihood(counts[i], best.guess + span * s.f, best.lapse + span * s.complement);
    }
    return sum;
  };

  const double bound_a = std::log(std::abs(model.min_slope));
  const double bound_b = std::log(std::abs(model.max_slope));
  Marginal<kThresholdCells> threshold{prior.low_u, prior.high_u};
  Marginal<kSlopeCells> slope{std::min(bound_a, bound_b), std::max(bound_a, bound_b)};
  for (int pass = 0;; ++pass) {
    std::array<double, std::size_t{kThresholdCells} * kSlopeCells> logs{};
    for (int i = 0; i < count_of(logs); ++i) {
      const auto [t, s] = std::div(i, kSlopeCells);
      logs[i] = weight_of(threshold.at(t + 0.5), slope.at(s + 0.5));
    }
    const double peak = *std::max_element(logs.begin(), logs.end());
    threshold.weights.fill(0);
    slope.weights.fill(0);
    for (int i = 0; i < count_of(logs); ++i) {
      const double weight = std::exp(logs[i] - peak);
      threshold.weights[i / kSlopeCells] += weight;
      slope.weights[i % kSlopeCells] += weight;
    }
    // The slope waits for the threshold: a coarse threshold would make shallow slopes look best.
    if (pass == 12 || (!threshold.narrow() && !slope.narrow())) break;
  }
  const double estimate = best.threshold(f);
  return {estimate, std::min(estimate, best.level(threshold.quantile(0.025))),
          std::max(estimate, best.level(threshold.quantile(0.975)))};
}

}  // namespace limen
