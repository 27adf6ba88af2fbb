#pragma once

#include "reports/report.h"
#include "statistics/posterior/bayesian_fit.h"
#include "statistics/psychometric/bootstrap.h"
#include "tables/layouts/counts_table.h"

namespace limen {

struct FitOptions {
  FitModel model;
  /// The threshold is where F is this, unless `p_correct` names a proportion correct.
  double f = 0.5;
  double p_correct = kMissing;
  int bootstrap_samples = 2000;
  std::uint64_t seed = 1;
  /// The threshold and its interval come from a posterior. Only that can estimate the guess rate.
  bool posterior = false;
  GuessRule guess = GuessRule::kFixed;
  bool overdispersion = true;
};

/// Fits each condition of a table of counts.
Report fit_report(const std::string& path, const FitOptions& options, const TableOptions& reading = {});

}  // namespace limen
