#pragma once

#include <numbers>
#include <vector>

#include "statistics/normal.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {

// Priors on a ThresholdScale that the joint procedure and the analysis share. A joint run depends on them to resume.

/// A vague prior for a value that is probably in `span`.
Normal span_prior(ThresholdScale::Span span);

/// A threshold that usually keeps to what the others say, and now and then departs from it.
struct Departures {
  double share = 0.1;
  double sd = std::numbers::ln2;

  /// A curve says more of a threshold than the others' mean does, so it is trusted less.
  static Departures from(bool curves) { return {curves ? 0.2 : 0.1}; }

  double density(const Normal& expected, double position) const;

  /// How the expected value and the threshold go together.
  struct Posterior {
    Normal expected;
    double covariance;
  };
  /// `masses` is the threshold's posterior at `positions`, under this prior.
  Posterior posterior(const Normal& expected, const std::vector<double>& positions,
                      const std::vector<double>& masses) const;
};

}  // namespace limen
