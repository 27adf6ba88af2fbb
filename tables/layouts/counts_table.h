#pragma once

#include "core/label.h"
#include "statistics/psychometric/psychometric.h"
#include "tables/roles.h"

namespace limen {

struct ConditionCounts {
  ConditionLabel condition;
  /// Merged by level.
  std::vector<Count> counts;
  /// The values of the --by columns.
  Json tags;
};

/// The headings that read_counts() knows.
std::vector<std::string> count_headings();

/// Reads `condition,level,correct,trials`, or one row a trial when there is no `trials`. Without `condition`, all rows
/// are one; with `observer`, each observer's conditions are apart. How it was read is told in `account`.
std::vector<ConditionCounts> read_counts(const Table& whole, const TableOptions& options, TableAccount& account);

}  // namespace limen
