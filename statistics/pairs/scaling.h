#pragma once

#include <cstdint>

#include "statistics/pairs/jod_fit.h"
#include "statistics/pairs/scene_choices.h"
#include "statistics/statistics.h"

namespace limen {

struct ScalingOptions {
  ScalingMethod method;
  /// 0 takes the intervals from the likelihood's curvature.
  int resamples = 500;
  std::uint64_t seed = 1;
};

/// One scene's scores, with how sure they are.
class SceneScale {
 public:
  /// The comparisons must connect all the stimuli. Without a prior, no distance between them may be infinite.
  SceneScale(const SceneChoices& scene, const ScalingOptions& options);

  const std::vector<double>& jod() const { return jod_; }
  Interval score(int stimulus) const;
  /// The first less the second.
  Interval difference(int a, int b) const;
  /// Its standard error, widened so that 1.96 of them reach the end of its interval.
  double error_of_difference(int a, int b) const { return spread_of_difference(a, b).half_width() / kZ95; }
  /// Two-sided, and under 0.05 just when the interval of the difference excludes 0.
  double p_value(int a, int b) const;
  /// Scores that scatter about jod() as widely as the intervals say.
  std::vector<std::vector<double>> draws(int count) const;

  int observers() const { return observers_; }
  /// How many resamples could be scaled. With 0, the intervals come from the likelihood's curvature.
  int resamples() const { return count_of(resampled_); }

  double deviance() const;
  const std::vector<PairCount>& pairs() const { return pairs_; }

 private:
  struct Spread {
    double standard_error;
    /// 0 where the error is known, and not estimated from the observers.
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
  /// Some stimuli never lost, or never won, against the rest.
  bool is_unbounded_;
  int observers_ = 0;
  double t95_ = kMissing;
  /// Each less the mean of all.
  std::vector<std::vector<double>> resampled_;
  std::vector<double> resampled_covariance_;
  std::vector<double> model_covariance_;
};

}  // namespace limen
