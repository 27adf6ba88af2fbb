#pragma once

#include "analysis/ratings/scores.h"
#include "reports/report.h"
#include "tables/layouts/vote_table.h"

namespace limen {

struct MetricsRequest {
  /// Votes; mean scores; or pairs with an `outcome` and each metric's difference.
  std::string scores_path;
  /// The files of metrics, as MetricValues::read() takes them. With none, the metrics are in the table of scores.
  std::vector<std::string> metric_paths;
  VoteTableOptions reading;
  ScoreOptions scoring;
  /// Behind each mean score, where the table does not say.
  double observers = kMissing;
  bool skip_unrated = false;
};

/// How well metrics predict the scores in another tool's tables.
Report metrics_report(const MetricsRequest& request);

}  // namespace limen
