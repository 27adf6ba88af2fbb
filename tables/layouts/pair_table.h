#pragma once

#include "tables/layouts/comparisons.h"
#include "tables/roles.h"

namespace limen {

struct ComparisonGroup {
  /// The values of the --by columns.
  Json tags;
  Comparisons comparisons;
};

/// The headings that read_comparisons() knows.
std::vector<std::string> pair_headings();

/// Reads a table with a row for each trial or pair, or a square matrix of how often each row's stimulus was chosen over
/// each column's. How it was read is told in `account`.
std::vector<ComparisonGroup> read_comparisons(const Table& whole, const TableOptions& options, TableAccount& account);

}  // namespace limen
