#pragma once

#include "analysis/fits/psychometric.h"
#include "core/tables/table.h"

namespace limen {

struct ConditionCounts {
  std::string condition;
  /// Merged by level.
  std::vector<Count> counts;
};

/// The headings that read_counts() knows.
std::vector<std::string> count_headings();

/// Reads `condition,level,correct,trials`, or one row a trial when there is no `trials`. Without `condition`, all rows
/// are one; with `observer`, each observer's conditions are apart. Rows that are left out are told in `notes`.
std::vector<ConditionCounts> read_counts(const Table& table, std::vector<std::string>& notes);

}  // namespace limen
