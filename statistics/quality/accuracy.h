#pragma once

#include "statistics/quality/mapping.h"
#include "statistics/statistics.h"

namespace limen {

/// The stimuli that have both a score and a metric's value.
struct MetricSample {
  int size() const { return count_of(values); }

  std::vector<double> values;
  std::vector<double> scores;
  std::vector<double> tolerances;
};

/// How well a metric predicts the scores, after a fitted mapping.
struct Accuracy {
  std::function<double(double)> curve;
  int count = 0;
  int degrees_of_freedom = 0;
  double plcc = kMissing;
  double rmse = kMissing;
  /// The outlier ratio and RMSE* need the scores' confidence intervals. RMSE* counts only the part of an error that
  /// lies outside the score's interval.
  double outlier_ratio = kMissing;
  double rmse_star = kMissing;
};

Accuracy accuracy_of(const MappingKind& mapping, const MetricSample& sample);

// These functions give the two-sided p-values of differences between two metrics. They treat the metrics as
// independent, which makes the tests conservative.
double p_of_correlations(double first, int first_count, double second, int second_count);
double p_of_rmse(const Accuracy& first, const Accuracy& second);
double p_of_outlier_ratios(const Accuracy& first, const Accuracy& second);

}  // namespace limen
