#pragma once

#include <optional>

#include "analysis/fits/psychometric.h"
#include "analysis/ratings/scores.h"

namespace limen {

struct ThresholdOptions {
  /// By default a Weibull, or a normal where the levels can be negative.
  std::optional<Family> family;
  /// Matches are fitted with this lapse rate too.
  double lapse = 0.01;
  bool free_lapse = false;
  /// The threshold is where F is this.
  double f = 0.5;
};

struct AnalysisOptions {
  ThresholdOptions thresholds;
  ScoreOptions scores;
  /// Analyse different protocols as one.
  bool pool = false;
};

}  // namespace limen
