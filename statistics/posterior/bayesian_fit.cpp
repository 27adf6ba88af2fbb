#include "statistics/posterior/bayesian_fit.h"

#include <algorithm>
#include <array>

#include "core/system/parallel.h"
#include "statistics/adaptive_grid.h"
#include "statistics/posterior/priors.h"

namespace limen {
namespace {

/// The width axis is the logarithm of the distance from F = 0.05 to F = 0.95. The axes after it are log odds.
enum BetaBinomialAxis { kThreshold, kWidth, kLapse, kGuess, kOverdispersion, kAxes };
using Values = std::array<double, kAxes>;

constexpr std::size_t kMostBlocks = 60;
constexpr BoundedRate kRate{0.5};
constexpr BoundedRate kShare{1};

/// Pools neighbouring levels into blocks, each at its mean level. All blocks have about the same number of levels.
std::vector<Count> in_few_blocks(const std::vector<Count>& counts) {
  std::vector<Count> blocks(std::min(counts.size(), kMostBlocks));
  for (std::size_t i = 0; i < counts.size(); ++i) {
    Count& block = blocks[i * blocks.size() / counts.size()];
    block.trials += counts[i].trials;
    block.correct += counts[i].correct;
    block.level += (counts[i].level - block.level) * counts[i].trials / block.trials;
  }
  return blocks;
}

/// The logarithm of the rising factorial x (x + 1) ... (x + count - 1).
double log_rising_factorial(double x, double count) {
  if (count > 12) return log_gamma(x + count) - log_gamma(x);
  double product = 1;
  for (int i = 0; i < count; ++i) product *= x + i;
  return std::log(product);
}

/// The Beta(1, 10) prior of a rate, as a density of the log odds.
double rate_prior(const BoundedRate& bounded, double log_odds) {
  const double rate = bounded.rate(log_odds);
  return std::pow(1 - rate, 9) * rate * (1 - rate / bounded.most);
}

/// The priors and the likelihood of the beta-binomial model. The levels of the counts are already transformed by
/// PsychometricFunction::u().
class BetaBinomial {
 public:
  BetaBinomial(std::vector<Count> counts, const std::vector<double>& levels, const BayesianModel& model)
      : counts_(std::move(counts)),
        model_(model),
        low_(levels.front()),
        span_(levels.back() - low_),
        finest_(span_ / 4) {
    for (std::size_t i = 1; i < levels.size(); ++i) finest_ = std::min(finest_, levels[i] - levels[i - 1]);
    finest_ = std::max(finest_, span_ / 1000);
  }

  std::vector<AdaptiveGrid::Axis> axes() const {
    const auto rate = [](bool free) {
      return AdaptiveGrid::Axis{.peak = {-2.5, 1.1}, .nodes = free ? 9 : 1, .reach = 4.5, .low = -10, .high = 6};
    };
    return {{.peak = {low_ + span_ / 2, span_ / 8}, .nodes = 33, .low = low_ - span_ / 2, .high = low_ + 1.5 * span_},
            {.peak = {std::log(span_ / 2), 0.5},
             .nodes = 13,
             .reach = 6,
             .low = std::log(finest_),
             .high = std::log(3 * span_)},
            rate(model_.free_lapse),
            rate(model_.guess == GuessRule::kFree),
            rate(model_.overdispersion)};
  }

  double prior(int axis, double value) const {
    if (axis == kThreshold) return raised_cosine(1 + 2 * std::min(value - low_, low_ + span_ - value) / span_);
    if (axis != kWidth) return rate_prior(axis == kOverdispersion ? kShare : kRate, value);
    const double width = std::exp(value);
    return width * raised_cosine(width / finest_ - 1) * raised_cosine((3 - width / span_) / 2);
  }

  /// The function that has these parameters. Its offset is missing if the function never reaches the proportion that
  /// defines the threshold.
  PsychometricFunction function_at(const Values& values) const {
    PsychometricFunction function = model_.form;
    if (model_.free_lapse) function.lapse = kRate.rate(values[kLapse]);
    if (model_.guess != GuessRule::kFixed)
      function.guess = model_.guess == GuessRule::kFree ? kRate.rate(values[kGuess]) : function.lapse;
    const double f = present(model_.p_correct)
                         ? (model_.p_correct - function.guess) / (1 - function.guess - function.lapse)
                         : model_.f;
    function.slope = std::copysign(z_width_ * std::exp(-values[kWidth]), model_.form.slope);
    const bool reached = f > 0 && f < 1 && function.guess + function.lapse < 1;
    function.offset = reached ? Sigmoid::inverse(function.family, f) - function.slope * values[kThreshold] : kMissing;
    return function;
  }

  std::vector<double> likelihood(const std::vector<Quadrature>& rules) const {
    std::size_t functions = 1;
    for (int axis = 0; axis < kOverdispersion; ++axis) functions *= rules[axis].nodes.size();
    const std::vector<double>& dispersions = rules[kOverdispersion].nodes;
    std::vector<double> logs(functions * dispersions.size());
    parallel_for(count_of(dispersions), [&](int k) {
      // A block's own proportion has a beta distribution with this many pseudo-trials.
      const double size = 1 / square(kShare.rate(dispersions[k])) - 1;
      double common = 0;
      for (const Count& count : counts_) common -= model_.overdispersion ? log_rising_factorial(size, count.trials) : 0;
      for (std::size_t i = 0; i < functions; ++i) {
        Values values{};
        for (std::size_t axis = 0, rest = i; axis < kOverdispersion; rest /= rules[axis++].nodes.size())
          values[axis] = rules[axis].nodes[rest % rules[axis].nodes.size()];
        logs[k * functions + i] = common + log_likelihood(function_at(values), size);
      }
    });
    return weights_from_logs(std::move(logs));
  }

 private:
  double log_likelihood(const PsychometricFunction& function, double size) const {
    constexpr double kImpossible = -1e100;
    if (!present(function.offset)) return kImpossible;
    const double span = 1 - function.guess - function.lapse;
    double sum = 0;
    for (const Count& count : counts_) {
      const Sigmoid s = Sigmoid::at(function.family, function.offset + function.slope * count.level);
      const double p = std::max(function.guess + span * s.f, 1e-12);
      const double q = std::max(function.lapse + span * s.complement, 1e-12);
      sum += model_.overdispersion ? log_rising_factorial(p * size, count.correct) +
                                         log_rising_factorial(q * size, count.trials - count.correct)
                                   : count_log_likelihood(count, p, q);
    }
    return sum;
  }

  std::vector<Count> counts_;
  BayesianModel model_;
  double low_;
  double span_;
  /// The smallest width that the levels can distinguish from a step.
  double finest_;
  double z_width_ = Sigmoid::inverse(model_.form.family, 0.95) - Sigmoid::inverse(model_.form.family, 0.05);
};

}  // namespace

BayesianFit fit_bayesian(const std::vector<Count>& counts, const BayesianModel& model) {
  // A level of 0 has no logarithm. It counts as a blank trial, and does not affect the range of levels.
  std::vector<Count> blanks;
  std::vector<Count> placed;
  for (const Count& count : counts)
    (model.form.on_log_level && count.level <= 0 ? blanks : placed)
        .push_back({model.form.u(count.level), count.correct, count.trials});
  if (placed.size() < 2) return {};
  std::vector<Count> blocks = in_few_blocks(placed);
  std::vector<double> levels;
  levels.reserve(blocks.size());
  for (const Count& block : blocks) levels.push_back(block.level);
  blocks.insert(blocks.end(), blanks.begin(), blanks.end());

  const BetaBinomial posterior(std::move(blocks), levels, model);
  AdaptiveGrid grid(posterior.axes(),
                    [&](const std::vector<Quadrature>& rules) { return posterior.likelihood(rules); });
  grid.integrate([&](int axis, double value) { return posterior.prior(axis, value); });
  const Density threshold = grid.density(kThreshold);
  Values values{threshold.mode()};
  for (int axis = kWidth; axis < kAxes; ++axis)
    values[axis] = grid.rule(axis).nodes.size() > 1 ? grid.density(axis).quantile(0.5) : 0;
  const PsychometricFunction function = posterior.function_at(values);
  if (!present(function.offset)) return {};
  return {.threshold = threshold.interval_about(values[kThreshold]).mapped([&](double u) { return function.level(u); }),
          .function = function,
          .overdispersion = model.overdispersion ? kShare.rate(values[kOverdispersion]) : kMissing,
          .pooled = placed.size() > kMostBlocks};
}

}  // namespace limen
