#pragma once

#include "core/normal.h"
#include "procedures/joint/curve_layout.h"
#include "procedures/threshold_scale.h"

// What one observer's thresholds say of each other, on a ThresholdScale. Each prior is a mixture over its scales, so
// the data decide how alike or how smooth the thresholds are. A joint run depends on these numbers to resume.

namespace limen {

/// A vague prior for a value that is probably in `span`.
Normal span_prior(ThresholdScale::Span span);

/// Thresholds that scatter about a common value, somewhere in `span`.
NormalMixture alike_thresholds(int conditions, ThresholdScale::Span span);

/// Thresholds that follow a Gaussian process along each curve, and scatter about it.
NormalMixture smooth_thresholds(const CurveLayout& layout, const std::vector<CurvePoint>& points,
                                ThresholdScale::Span span);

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
