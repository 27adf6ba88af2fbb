#pragma once

#include <cstdint>

#include "statistics/pairs/jod_fit.h"
#include "statistics/pairs/scene_choices.h"
#include "statistics/statistics.h"

namespace limen {

struct ScalingOptions {
  ScalingMethod method;
  /// The number of bootstrap resamples. With 0, the intervals come from the curvature of the likelihood.
  int resamples = 500;
  std::uint64_t seed = 1;
};

/// The scores of one scene, with their uncertainty.
class SceneScale {
 public:
  /// The comparisons must connect all the stimuli. Without a prior, no distance between them may be infinite.
  SceneScale(const SceneChoices& scene, const ScalingOptions& options);

  const std::vector<double>& jod() const { return jod_; }
  Interval score(int stimulus) const;
  /// The score of `a` minus the score of `b`.
  Interval difference(int a, int b) const;
  /// The standard error of a difference, widened so that 1.96 standard errors reach the end of the difference's
  /// interval.
  double error_of_difference(int a, int b) const { return spread_of_difference(a, b).half_width() / kZ95; }
  /// The two-sided p-value of a difference. It is under 0.05 exactly when the interval of the difference excludes 0.
  double p_value(int a, int b) const;
  /// Random sets of scores, which scatter about jod() as widely as the intervals imply.
  std::vector<std::vector<double>> draws(int count) const;

  int observers() const { return observers_; }
  /// The number of resamples that could be scaled. With 0, the intervals come from the curvature of the likelihood.
  int resamples() const { return count_of(resampled_); }

  double deviance() const;
  const std::vector<PairCount>& pairs() const { return pairs_; }

 private:
  struct Spread {
    double standard_error;
    /// The degrees of freedom are 0 if the standard error is known, and is not estimated from the observers.
    int degrees_of_freedom;
    double multiple;

    double half_width() const { return multiple * standard_error; }
    Interval around(double value) const { return {value, value - half_width(), value + half_width()}; }
  };

  void resample(const SceneChoices& scene);
  Spread spread_of(double resampled_variance, double model_variance) const;
  Spread spread_of_difference(int a, int b) const;

  ScalingOptions options_;
  std::vector<PairCount> pairs_;
  std::vector<double> jod_;
  /// Whether some stimuli never lost, or never won, against the rest.
  bool is_unbounded_;
  int observers_ = 0;
  double t95_ = kMissing;
  /// The scores of each resample, minus the mean over all resamples.
  std::vector<std::vector<double>> resampled_;
  std::vector<double> resampled_covariance_;
  std::vector<double> model_covariance_;
};

}  // namespace limen
