#pragma once

#include "analysis/ratings/scores.h"
#include "analysis/report/report.h"
#include "analysis/thresholds/thresholds.h"

namespace limen {

struct AnalysisOptions {
  ThresholdOptions thresholds;
  ScoreOptions scores;
  /// Analyse different protocols as one.
  bool pool = false;
};

/// All that can be said from a set of journals. Different protocols are reported side by side.
Report analyse(const std::vector<Journal>& journals, const AnalysisOptions& options);

/// One row for each trial, dummies and catch trials included.
std::string trials_csv(const std::vector<Journal>& journals);

}  // namespace limen
