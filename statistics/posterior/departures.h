#pragma once

#include <numbers>
#include <vector>

#include "statistics/normal.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {

// Priors on a ThresholdScale that the joint procedure and the analysis share. A joint run depends on them to resume.

/// A vague prior for a value that is probably in `span`.
Normal span_prior(ThresholdScale::Span span);

/// A mixture prior for a threshold, which usually equals the value that the other thresholds predict, and sometimes
/// departs from that value.
struct Departures {
  double share = 0.1;
  double sd = std::numbers::ln2;

  /// A curve predicts a threshold more narrowly than the mean of the other thresholds does, so a curve is trusted less.
  static Departures from(bool curves) { return {curves ? 0.2 : 0.1}; }

  double density(const Normal& expected, double position) const;

  /// The posterior of the expected value, and its covariance with the threshold.
  struct Posterior {
    Normal expected;
    double covariance;
  };
  /// `masses` is the threshold's posterior at `positions`, under this prior.
  Posterior posterior(const Normal& expected, const std::vector<double>& positions,
                      const std::vector<double>& masses) const;
};

}  // namespace limen
