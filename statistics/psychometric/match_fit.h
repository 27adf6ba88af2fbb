#pragma once

#include <optional>

#include "statistics/psychometric/psychometric.h"
#include "statistics/statistics.h"

namespace limen {

struct MatchModel {
  /// The lapse rate at each end of the function.
  double lapse = 0.01;
  bool free_lapse = false;
};

/// The reason why a fit has no point of subjective equality (PSE).
enum class MatchFault { kOneLevel, kNeverChosen, kAlwaysChosen, kNoChange, kWrongWay, kOutsideLevels };

struct MatchFit {
  std::optional<MatchFault> fault;
  /// Whether the answers change as a step. If so, there is no JND, and the PSE is the middle of its interval.
  bool separated = false;
  Interval pse;
  /// The just-noticeable difference: half the distance from 25% to 75% of the cumulative normal, before lapses.
  Interval jnd;
  /// The fitted function, whose levels are positions on the axis.
  PsychometricFunction function;
};

/// Fits p = lapse + (1 - 2 lapse) Phi((position - pse) / sd) by maximum likelihood, with 95% profile-likelihood
/// intervals. The counts are merged, and their levels are positions on an axis along which p should rise. An end of an
/// interval that the data leave open is missing.
MatchFit fit_match(const std::vector<Count>& counts, const MatchModel& model);

}  // namespace limen
