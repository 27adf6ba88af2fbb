#pragma once

#include "reports/writers/page_columns.h"

namespace limen {

/// A table of results, fitted to the width of a report's page.
struct PageTable {
  /// The caption, with headings in place of the columns' keys.
  std::string caption;
  /// Columns that were taken out because every row has the same value.
  std::vector<PageColumn> constants;
  /// A table that would be wider than the page has several parts, and an empty table has none.
  std::vector<std::vector<PageColumn>> parts;
};

/// Lays out the first `most_rows` rows of a table.
PageTable lay_out(const ResultTable& table, int most_rows);

}  // namespace limen
