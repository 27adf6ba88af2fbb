#pragma once

#include "tables/table.h"

namespace limen {

/// The rows that `options.where` keeps. Refuses a value that no row has. `notes` gains the table's own, and how many
/// rows were kept.
Table rows_where(const Table& table, const TableOptions& options, std::vector<std::string>& notes);

/// A cell that names something. Refuses an empty one.
std::string_view required_name(const Table& table, std::size_t row, std::size_t column);

struct RowGroup {
  /// The heading and the value of each column that the rows are grouped by.
  Json tags;
  Table rows;
};

/// One group for each combination of values in `options.by`, in the table's order; one in all if that is empty.
std::vector<RowGroup> groups_by(const Table& table, const TableOptions& options);

/// The columns that --by names.
std::vector<std::size_t> grouping_columns(const Table& table, const TableOptions& options);
/// A row's values in them, by heading.
Json tags_of(const Table& table, std::size_t row, const TableOptions& options);
/// "context = pc, lab = 2".
std::string describe_tags(const Json& tags);

/// For each row, the number of its combination of values in these columns, counted in the table's order.
std::vector<int> row_keys(const Table& table, const std::vector<std::size_t>& columns);
/// Whether rows with the same key, from 0 up, have the same text in this column. A key of -1 leaves its row out.
bool follows_keys(const Table& table, std::size_t column, const std::vector<int>& keys);
/// How many different values a column has, missing ones aside. It stops counting at `enough`.
std::size_t distinct_values(const Table& table, std::size_t column, std::size_t enough = SIZE_MAX);

}  // namespace limen
