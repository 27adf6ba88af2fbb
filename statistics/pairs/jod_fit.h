#pragma once

#include <optional>

#include "statistics/pairs/paired_choices.h"

namespace limen {

enum class PairPrior {
  kNone,
  /// If any pair is unanimous, every pair gets half its leverage as extra wins on both sides (Firth 1993).
  kJeffreys,
  /// The prior is DistancePrior. If that prior leaves a distance infinite, the pairs that span the distance also get
  /// Jeffreys's prior.
  kPwcmp,
};

struct ScalingMethod {
  ChoiceModel model = ChoiceModel::kThurstone;
  PairPrior prior = PairPrior::kJeffreys;
};

/// Fits a score for each element of `start_jod`; the scores have a mean of 0. Returns nothing if the comparisons do not
/// connect the stimuli, or if there is no prior and a distance is infinite. Every pair in `pairs` must have been
/// compared.
std::optional<std::vector<double>> fit_jod(const std::vector<PairCount>& pairs, ScalingMethod method,
                                           std::vector<double> start_jod);
/// Fits scores as fit_jod() does, for a subset of the data, which may be unanimous where the whole is not. If the
/// method has no prior and a distance is infinite, Jeffreys's prior is used.
std::optional<std::vector<double>> fit_finite_jod(const std::vector<PairCount>& pairs, ScalingMethod method,
                                                  const std::vector<double>& start_jod);

}  // namespace limen
