#include "statistics/quality/accuracy.h"

#include <gsl/gsl_cdf.h>

#include <algorithm>

#include "statistics/gsl_checks.h"

namespace limen {

Accuracy accuracy_of(const MappingKind& mapping, const MetricSample& sample) {
  Accuracy accuracy{.curve = fit_mapping(mapping, sample.values, sample.scores),
                    .count = sample.size(),
                    .degrees_of_freedom = sample.size() - mapping.parameters};
  std::vector<double> predicted(sample.size());
  std::ranges::transform(sample.values, predicted.begin(), accuracy.curve);
  double squares = 0;
  double squares_beyond = 0;
  double outliers = 0;
  for (int i = 0; i < sample.size(); ++i) {
    const double error = std::abs(predicted[i] - sample.scores[i]);
    squares += square(error);
    squares_beyond += square(std::max(0.0, error - sample.tolerances[i]));
    outliers += static_cast<int>(error > sample.tolerances[i] + 1e-9);
  }
  accuracy.plcc = pearson_r(predicted, sample.scores);
  accuracy.rmse = std::sqrt(squares / accuracy.degrees_of_freedom);
  if (!std::ranges::all_of(sample.tolerances, present)) return accuracy;
  accuracy.outlier_ratio = outliers / sample.size();
  accuracy.rmse_star = std::sqrt(squares_beyond / accuracy.degrees_of_freedom);
  return accuracy;
}

double p_of_correlations(double first, int first_count, double second, int second_count) {
  if (!present(first - second)) return kMissing;
  const auto fisher_z = [](double r) { return std::atanh(std::min(r, 1 - 1e-12)); };
  return two_sided_p(fisher_z(first) - fisher_z(second), 1.0 / (first_count - 3) + 1.0 / (second_count - 3));
}

double p_of_rmse(const Accuracy& first, const Accuracy& second) {
  const double ratio = square(first.rmse / second.rmse);
  if (!present(ratio)) return kMissing;
  const auto tail = [&](auto cdf) {
    return call_gsl_cdf("the F test of two RMSEs", cdf, ratio, first.degrees_of_freedom, second.degrees_of_freedom);
  };
  return 2 * std::min(tail(gsl_cdf_fdist_P), tail(gsl_cdf_fdist_Q));
}

double p_of_outlier_ratios(const Accuracy& first, const Accuracy& second) {
  const double pooled =
      (first.outlier_ratio * first.count + second.outlier_ratio * second.count) / (first.count + second.count);
  if (!present(pooled)) return kMissing;
  return two_sided_p(first.outlier_ratio - second.outlier_ratio,
                     pooled * (1 - pooled) * (1.0 / first.count + 1.0 / second.count));
}

}  // namespace limen
