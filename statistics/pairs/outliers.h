#pragma once

#include "core/numbers.h"
#include "statistics/pairs/jod_fit.h"
#include "statistics/pairs/scene_choices.h"

namespace limen {

struct ObserverFit {
  /// The mean, over the pairs that they judged, of log10 of the chance of their counts under the others' scores.
  double mean_log10_likelihood = kMissing;
  /// How many interquartile ranges that is below the panel's first quartile; 0 if it is not below.
  double distance = kMissing;

  bool is_outlier() const { return distance > 1.5; }
};

/// The rule of Pérez-Ortiz and Mantiuk (2017), for each observer. Quartiles need 4 observers or more.
std::vector<ObserverFit> fit_of_observers(const std::vector<SceneChoices>& scenes, int observers, ScalingMethod method);

}  // namespace limen
