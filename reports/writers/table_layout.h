#pragma once

#include "reports/result_table.h"

// A table of results as a person reads it on a page. CSV and JSON keep their own names and columns.
namespace limen {

struct PageColumn {
  std::string heading;
  /// The names that it has in CSV and JSON.
  std::string keys;
  /// Empty where there is no value.
  std::vector<std::string> cells;
  bool is_number = false;
  /// It says which row this is, and so is repeated when the table is divided.
  bool names_row = false;
  /// It is the interval of the column before it.
  bool is_interval = false;
};

struct PageTable {
  /// With headings in place of the columns' names.
  std::string caption;
  /// Columns that were taken out because every row has the same value.
  std::vector<PageColumn> constants;
  /// Several where one would be wider than the page. None for a table with nothing in it.
  std::vector<std::vector<PageColumn>> parts;
};

/// Lays out the first `most_rows`. `units` has the unit of some columns, by name.
PageTable lay_out(const ResultTable& table, const Json& units, std::size_t most_rows);

}  // namespace limen
