#pragma once

#include "reports/result_table.h"

namespace limen {

/// A value that has one field, as JSON. A label gives its name.
Json field_json(const ResultValue& field);

/// A table with one field in each cell, as CSV, JSON and the terminal show it. It refers to the table's declarations.
struct FlatTable {
  struct Column {
    std::string key;
    /// An estimate and the ends of its interval share one declaration.
    const ResultColumn* declared;
  };

  explicit FlatTable(const ResultTable& table);
  /// Removes the columns that are empty in every row.
  void drop_empty_columns();
  void drop_columns_with(ResultColumn::Role role);
  std::vector<std::string> keys() const;

  std::vector<Column> columns;
  /// Each row has a cell for every column.
  std::vector<std::vector<Json>> rows;
};

}  // namespace limen
