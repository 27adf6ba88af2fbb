#pragma once

#include <optional>

#include "statistics/pairs/paired_choices.h"

namespace limen {

enum class PairPrior {
  kNone,
  /// Where any pair is unanimous, each gets half its leverage as wins on both sides (Firth 1993).
  kJeffreys,
  /// DistancePrior. Where that leaves a distance infinite, the pairs that span it get Jeffreys's too.
  kPwcmp,
};

struct ScalingMethod {
  ChoiceModel model = ChoiceModel::kThurstone;
  PairPrior prior = PairPrior::kJeffreys;
};

/// Scores with a mean of 0, one for each of `start_jod`. Nothing when the comparisons do not connect the stimuli, or
/// when there is no prior and a distance is infinite. Every pair must have been compared.
std::optional<std::vector<double>> fit_jod(const std::vector<PairCount>& pairs, ScalingMethod method,
                                           std::vector<double> start_jod);
/// The same for a part of the data, which may be unanimous where the whole is not: Jeffreys's prior stands in for none
/// where a distance is infinite.
std::optional<std::vector<double>> fit_finite_jod(const std::vector<PairCount>& pairs, ScalingMethod method,
                                                  const std::vector<double>& start_jod);

}  // namespace limen
