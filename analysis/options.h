#pragma once

#include <optional>

#include "analysis/fits/psychometric.h"
#include "analysis/pairs/scaling.h"
#include "analysis/posterior/priors.h"
#include "analysis/quality/quality_report.h"
#include "analysis/ratings/scores.h"

namespace limen {

struct ThresholdOptions {
  /// By default a Weibull, or a normal where the levels can be negative.
  std::optional<Family> family;
  /// It holds the lapse rate fixed. Otherwise the posterior estimates it.
  std::optional<double> lapse;
  /// Maximum-likelihood fits estimate it too.
  bool free_lapse = false;
  /// The threshold is where F is this.
  double f = 0.5;
  Priors priors;
  /// Pairs of conditions to compare, each as "A vs B".
  std::vector<std::string> contrasts;

  /// Refuses a Weibull for negative levels.
  Family family_for(bool negative_levels) const {
    if (negative_levels && family == Family::kWeibull)
      refuse("--function weibull: the levels are negative. Use normal or logistic.");
    return family.value_or(negative_levels ? Family::kNormal : Family::kWeibull);
  }
  /// That of maximum-likelihood fits, unless it is free.
  double plain_lapse() const { return lapse.value_or(0.01); }
};

struct AnalysisOptions {
  ThresholdOptions thresholds;
  ScoreOptions scores;
  /// Analyse different protocols as one.
  bool pool = false;
  ScalingOptions scaling;
  QualityOptions quality;
};

}  // namespace limen
