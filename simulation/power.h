#pragma once

#include "analysis/study/options.h"
#include "reports/report.h"
#include "simulation/model.h"

namespace limen {

struct PowerRequest {
  /// Every number of observers is tried with every number of repeats.
  std::vector<int> observers;
  std::vector<int> repeats;
  int studies = 200;
  std::uint64_t seed = 1;
  /// 0 for one on each processor. The results do not depend on it.
  int threads = 0;
  bool show_progress = true;
  double refresh_hz = kUsualRefreshHz;
  AnalysisOptions analysis;
};

/// Simulates a whole study many times, through the real trial loop and the real analysis, and reports how well it
/// recovers the model's thresholds, matches or scores, and how often it finds the model's effects.
Report estimate_power(const Plan& plan, const Model& model, const PowerRequest& request);

}  // namespace limen
