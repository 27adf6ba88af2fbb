#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/error.h"
#include "statistics/pairs/scaling.h"
#include "statistics/posterior/priors.h"
#include "statistics/psychometric/psychometric.h"

namespace limen {

struct ThresholdOptions {
  /// The psychometric function. By default it is a Weibull, or a normal where the levels can be negative.
  std::optional<Family> family;
  /// A fixed lapse rate. Without one, the posterior estimates the rate.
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
  /// The lapse rate of maximum-likelihood fits, unless it is free.
  double plain_lapse() const { return lapse.value_or(0.01); }
};

struct ScoreOptions {
  /// What rejects an observer: "kurtosis", "pearson", "correlation" or "none".
  std::string screening = "kurtosis";
  double least_r = 0.75;
  /// Student's t in place of 1.96.
  bool student = false;
  /// What DMOS adds to test less reference. By default usual_scale_top().
  double scale_top = kMissing;
  /// The votes are already reference less test, as DSCQS's are, so that higher is worse.
  bool differences = false;
  /// The user named the screening, so it holds even for a method that has its own.
  bool screening_is_chosen = false;
  /// Correlation screening never asks for more than this. By default 0.85 for differences, and otherwise 0.7.
  double sufficient_r = kMissing;
};

struct FactorOptions {
  /// The heading of the horizontal axis. By default one that is named like a bit rate.
  std::string against;
  /// The headings whose combinations of values each make a curve. By default, a heading that is named like a codec.
  std::vector<std::string> curves;
  /// The curve that savings are measured from. By default the first.
  std::string anchor;
};

class MetricValues;

struct QualityOptions {
  FactorOptions factors;
  /// The user's metrics, or null if none were given.
  std::shared_ptr<MetricValues> metrics;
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
