#pragma once

#include "statistics/psychometric/psychometric.h"

namespace limen {

/// A free lapse rate stays between 0 and this.
inline constexpr double kMostLapse = 0.2;

/// What is fitted, and what is held.
struct FitModel {
  /// Its family, axis, guess and lapse rate. The offset and the slope are not read.
  PsychometricFunction form;
  bool free_lapse = false;
  /// Bounds on the slope, both of one sign. By default it may be anything.
  double min_slope = -kInfinity;
  double max_slope = kInfinity;
};

struct Fit {
  PsychometricFunction function;
  double log_likelihood = kMissing;
  /// The likelihood keeps rising toward a step, so there is no finite fit. `log_likelihood` is then the limit.
  bool separated = false;
};

/// The best of several starts. `counts` are merged by level.
Fit fit_psychometric(const std::vector<Count>& counts, const FitModel& model);

/// Climbs from one start, as a bootstrap sample may from the fit that it was drawn from.
Fit refit_psychometric(const std::vector<Count>& counts, const FitModel& model, const PsychometricFunction& start);

}  // namespace limen
