#include "procedures/joint/threshold_priors.h"

namespace limen {
namespace {

template <typename Covariance>
void add_component(NormalMixture& mixture, int size, ThresholdScale::Span span, Covariance covariance) {
  MultiNormal& component = mixture.components.emplace_back(size);
  mixture.log_weights.push_back(0);
  const Normal common = span_prior(span);
  for (int i = 0; i < size; ++i) {
    component.mean[i] = common.mean;
    for (int j = 0; j < size; ++j) component.covariance(i, j) = common.variance + covariance(i, j);
  }
}

}  // namespace

NormalMixture alike_thresholds(int conditions, ThresholdScale::Span span) {
  NormalMixture mixture;
  for (const double scatter : {0.3, 0.6, 1.2, 2.4})
    add_component(mixture, conditions, span, [&](int i, int j) { return i == j ? square(scatter) : 0; });
  return mixture;
}

NormalMixture smooth_thresholds(const CurveLayout& layout, const std::vector<CurvePoint>& points,
                                ThresholdScale::Span span) {
  const int size = count_of(points);
  NormalMixture mixture;
  for (const double length : {0.25, 0.6, 1.5}) {
    MultiNormal shape(size);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        double squares = 0;
        for (int key = 0; key < count_of(layout.keys()); ++key)
          squares +=
              square(layout.coordinate(key, points[i].values[key]) - layout.coordinate(key, points[j].values[key]));
        if (points[i].curve == points[j].curve) shape.covariance(i, j) = std::exp(-squares / (2 * square(length)));
      }
    }
    for (const double height : {0.15, 0.3, 0.6, 1.2, 2.4}) {
      for (const double scatter : {0.04, 0.12, 0.36}) {
        add_component(mixture, size, span, [&](int i, int j) {
          return square(height) * shape.covariance(i, j) + (i == j ? square(scatter) : 0);
        });
      }
    }
  }
  return mixture;
}

}  // namespace limen
