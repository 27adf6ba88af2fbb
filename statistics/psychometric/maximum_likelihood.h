#pragma once

#include "statistics/psychometric/psychometric.h"

namespace limen {

/// The upper bound of a free lapse rate. The lower bound is 0.
inline constexpr double kMostLapse = 0.2;

/// Says which parameters are fitted, and which are fixed.
struct FitModel {
  /// The form gives the function's family, axis, guess rate and lapse rate. Its offset and slope are not read.
  PsychometricFunction form;
  bool free_lapse = false;
  /// Bounds on the slope, which must have the same sign. By default the slope is unbounded.
  double min_slope = -kInfinity;
  double max_slope = kInfinity;
};

struct Fit {
  PsychometricFunction function;
  double log_likelihood = kMissing;
  /// Whether the likelihood keeps rising toward a step function, so that there is no finite fit. `log_likelihood` is
  /// then the limit.
  bool separated = false;
};

/// The maximum-likelihood fit, as the best result from several starting points. `counts` must be merged by level.
Fit fit_psychometric(const std::vector<Count>& counts, const FitModel& model);

/// The maximum-likelihood fit from one starting point. A bootstrap sample can start from the fit that it was drawn
/// from.
Fit refit_psychometric(const std::vector<Count>& counts, const FitModel& model, const PsychometricFunction& start);

}  // namespace limen
