#pragma once

#include "analysis/quality/quality_report.h"
#include "core/settings.h"
#include "statistics/pairs/scaling.h"
#include "tables/roles.h"

namespace limen {

/// --scaling, --prior and --resamples.
Parameters scaling_options();
ScalingOptions scaling_options_from(const Settings& options);

/// --against, --curves and --anchor.
Parameters factor_options();
FactorOptions factor_options_from(const Settings& options);

Parameter skip_unrated_option();
/// --metrics and --skip-unrated.
Parameters metric_options();

/// The metrics that a command was given besides its scores.
class GivenMetrics {
 public:
  explicit GivenMetrics(const Settings& options, const TableOptions& reading = {});

  /// Null where there are none.
  const std::shared_ptr<MetricValues>& values() const { return values_; }
  /// Once the report is made: refuses rows that have no votes, and adds how the files were read.
  void account_in(Report& report);

 private:
  std::shared_ptr<MetricValues> values_;
  bool skips_unrated_;
  TableAccount account_;
};

}  // namespace limen
