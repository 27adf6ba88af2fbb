#pragma once

#include "statistics/psychometric/psychometric.h"
#include "statistics/statistics.h"

namespace limen {

enum class GuessRule { kFixed, kFree, kEqualToLapse };

struct BayesianModel {
  /// Its family and axis, the sign of its slope, and the rates that are not estimated.
  PsychometricFunction form;
  bool free_lapse = false;
  GuessRule guess = GuessRule::kFixed;
  bool overdispersion = true;
  /// The threshold is where F is this, unless `p_correct` names a proportion correct.
  double f = 0.5;
  double p_correct = kMissing;
};

struct BayesianFit {
  /// The mode, with the central 95%.
  Interval threshold;
  /// At that threshold, and the medians of the rest.
  PsychometricFunction function;
  /// From 0, for binomial counts, to 1.
  double overdispersion = kMissing;
  /// The levels were too many, and neighbours were pooled.
  bool pooled = false;
};

/// The beta-binomial model and the default priors of psignifit 4 (Schütt, Harmeling, Macke and Wichmann 2016). Those
/// assume that the levels span the function's rise. There is no threshold unless at least two levels lie on the axis.
BayesianFit fit_bayesian(const std::vector<Count>& counts, const BayesianModel& model);

}  // namespace limen
