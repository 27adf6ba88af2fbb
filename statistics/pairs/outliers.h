#pragma once

#include "core/numbers.h"
#include "statistics/pairs/jod_fit.h"
#include "statistics/pairs/scene_choices.h"

namespace limen {

struct ObserverFit {
  /// The mean, over the pairs that the observer judged, of the log10 probability of the observer's counts under the
  /// scores of the other observers.
  double mean_log10_likelihood = kMissing;
  /// The number of interquartile ranges by which the mean log-likelihood is below the panel's first quartile, or 0 if
  /// it is not below.
  double distance = kMissing;

  bool is_outlier() const { return distance > 1.5; }
};

/// Applies the outlier rule of Pérez-Ortiz and Mantiuk (2017) to each observer. The quartiles need at least 4
/// observers.
std::vector<ObserverFit> fit_of_observers(const std::vector<SceneChoices>& scenes, int observers, ScalingMethod method);

}  // namespace limen
