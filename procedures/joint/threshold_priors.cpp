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

Normal span_prior(ThresholdScale::Span span) {
  return {(span.bottom + span.top) / 2, square(std::max(span.top - span.bottom, 2.0) / 2)};
}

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

double Departures::density(const Normal& expected, double position) const {
  return (1 - share) * expected.density(position) +
         share * Normal{expected.mean, expected.variance + square(sd)}.density(position);
}

Departures::Posterior Departures::posterior(const Normal& expected, const std::vector<double>& positions,
                                            const std::vector<double>& masses) const {
  const double following = expected.variance / (expected.variance + square(sd));
  MixtureMoments value;
  MixtureMoments threshold;
  double products = 0;
  for (std::size_t i = 0; i < positions.size(); ++i) {
    if (masses[i] <= 0) continue;
    const double kept = (1 - share) * expected.density(positions[i]) / density(expected, positions[i]);
    const double offset = positions[i] - expected.mean;
    value.add(masses[i] * kept, offset);
    value.add(masses[i] * (1 - kept), following * offset, (1 - following) * expected.variance);
    threshold.add(masses[i], offset);
    products += masses[i] * square(offset) * (kept + (1 - kept) * following);
  }
  const Normal found = value.normal();
  return {{expected.mean + found.mean, found.variance},
          products / threshold.weight() - found.mean * threshold.normal().mean};
}

}  // namespace limen
