#pragma once

#include "statistics/psychometric/psychometric.h"
#include "statistics/statistics.h"

namespace limen {

enum class GuessRule { kFixed, kFree, kEqualToLapse };

struct BayesianModel {
  /// The form gives the function's family and axis, the sign of its slope, and the rates that are not estimated.
  PsychometricFunction form;
  bool free_lapse = false;
  GuessRule guess = GuessRule::kFixed;
  bool overdispersion = true;
  /// The threshold is the level at which F equals `f`, unless `p_correct` gives a proportion correct.
  double f = 0.5;
  double p_correct = kMissing;
};

struct BayesianFit {
  /// The posterior mode, with the central 95% credible interval.
  Interval threshold;
  /// The function that has the posterior mode of the threshold and the posterior medians of the other parameters.
  PsychometricFunction function;
  /// The overdispersion runs from 0, for binomial counts, to 1.
  double overdispersion = kMissing;
  /// Whether there were so many levels that neighbouring levels were pooled.
  bool pooled = false;
};

/// Fits the beta-binomial model with the default priors of psignifit 4 (Schütt, Harmeling, Macke and Wichmann 2016).
/// The priors assume that the levels span the function's rise. There is no threshold unless at least two levels lie on
/// the axis.
BayesianFit fit_bayesian(const std::vector<Count>& counts, const BayesianModel& model);

}  // namespace limen
