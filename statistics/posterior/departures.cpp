#include "statistics/posterior/departures.h"

#include <algorithm>

namespace limen {

Normal span_prior(ThresholdScale::Span span) {
  return {(span.bottom + span.top) / 2, square(std::max(span.top - span.bottom, 2.0) / 2)};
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
