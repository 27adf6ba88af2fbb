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

/// How near a mapping brings a metric to the scores.
struct Accuracy {
  std::function<double(double)> curve;
  int count = 0;
  int degrees_of_freedom = 0;
  double plcc = kMissing;
  double rmse = kMissing;
  /// These two need the scores' intervals. RMSE* counts only the part of an error that is beyond one.
  double outlier_ratio = kMissing;
  double rmse_star = kMissing;
};

Accuracy accuracy_of(const MappingKind& mapping, const MetricSample& sample);

// Two-sided tests between metrics. They take the two as independent, which errs toward finding no difference.
double p_of_correlations(double first, int first_count, double second, int second_count);
double p_of_rmse(const Accuracy& first, const Accuracy& second);
double p_of_outlier_ratios(const Accuracy& first, const Accuracy& second);

}  // namespace limen
