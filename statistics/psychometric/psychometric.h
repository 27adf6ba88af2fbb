#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/numbers.h"
#include "statistics/psychometric/sigmoid.h"

namespace limen {

/// The trials at one level.
struct Count {
  double level = 0;
  double correct = 0;
  double trials = 0;
};

/// The counts in order of rising level, with one entry for each level.
std::vector<Count> merged_by_level(std::vector<Count> counts);
/// The sum of all the counts, with a level of 0.
Count total_of(const std::vector<Count>& counts);
/// Returns 1 if every answer was wrong, -1 if every answer was right, and otherwise 0.
int censoring_side(const std::vector<Count>& counts);

/// The psychometric function p = guess + (1 - guess - lapse) F(offset + slope u), where u is the level or its
/// logarithm. A Weibull function is F = 1 - exp(-exp(z)) on the logarithm, and its slope is the usual exponent.
struct PsychometricFunction {
  Family family = Family::kWeibull;
  bool on_log_level = true;
  double guess = 0.5;
  double lapse = 0;
  double offset = 0;
  double slope = 1;

  /// A level of 0 gets a logarithm far below any other, so that it counts as a blank.
  double u(double level) const { return on_log_level ? std::log(std::max(level, 1e-200)) : level; }
  double level(double u) const { return on_log_level ? std::exp(u) : u; }
  double p_correct(double level) const;
  /// The level at which F is `f`.
  double threshold(double f = 0.5) const { return level((Sigmoid::inverse(family, f) - offset) / slope); }
  /// The log-likelihood of the counts, without the binomial coefficients.
  double log_likelihood(const std::vector<Count>& counts) const;
  /// Twice the difference between the log-likelihoods of the saturated model and of this function.
  double deviance(const std::vector<Count>& counts) const;
};

/// The log-likelihood of `count` when each trial is right with probability `p` and wrong with probability `q`.
inline double count_log_likelihood(const Count& count, double p, double q) {
  constexpr double kLeast = 1e-300;
  const double wrong = count.trials - count.correct;
  return (count.correct > 0 ? count.correct * std::log(std::max(p, kLeast)) : 0) +
         (wrong > 0 ? wrong * std::log(std::max(q, kLeast)) : 0);
}

}  // namespace limen
