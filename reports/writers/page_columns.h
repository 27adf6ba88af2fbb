#pragma once

#include "reports/result_table.h"

namespace limen {

/// A column of a table as a report's page shows it.
struct PageColumn {
  std::string heading;
  /// The column's keys in CSV and JSON, and its definition.
  std::string tooltip;
  /// A cell is empty where there is no value.
  std::vector<std::string> cells;
  bool is_number = false;
  /// The column tells the rows apart, so it is repeated when the table is divided.
  bool names_row = false;
  /// The column holds the interval of the column before it.
  bool is_interval = false;
  bool is_baseline = false;
};

/// The first `rows` rows of a table as text. A condition gets a column for each factor, an interval gets one column for
/// both of its ends, and a column that would be empty is left out.
std::vector<PageColumn> page_columns(const ResultTable& table, int rows);

}  // namespace limen
