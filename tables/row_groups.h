#pragma once

#include "tables/table.h"

namespace limen {

/// The rows that `options.where` keeps. Refuses a value that no row has. Adds the table's own notes to `notes`, and a
/// note of how many rows were kept.
Table rows_where(const Table& table, const TableOptions& options, std::vector<std::string>& notes);

/// The text of a cell that must hold a name. Refuses an empty cell.
std::string_view required_name(const Table& table, std::size_t row, std::size_t column);

struct RowGroup {
  /// The heading and the value of each column that the rows are grouped by.
  Json tags;
  Table rows;
};

/// Makes a group for each combination of values in the columns of `options.by`, in the table's order. If `options.by`
/// is empty, all rows form one group.
std::vector<RowGroup> groups_by(const Table& table, const TableOptions& options);

/// The columns that --by names.
std::vector<std::size_t> grouping_columns(const Table& table, const TableOptions& options);
/// A row's values in the columns that --by names, keyed by heading.
Json tags_of(const Table& table, std::size_t row, const TableOptions& options);
/// The tags as text, such as "context = pc, lab = 2".
std::string describe_tags(const Json& tags);

/// For each row, the number of its combination of values in these columns, counted in the table's order.
std::vector<int> row_keys(const Table& table, const std::vector<std::size_t>& columns);
/// Whether all rows with the same key have the same text in this column. Keys count from 0, and a key of -1 leaves its
/// row out.
bool follows_keys(const Table& table, std::size_t column, const std::vector<int>& keys);
/// The number of different values in a column, not counting missing values. Counting stops at `enough`.
std::size_t distinct_values(const Table& table, std::size_t column, std::size_t enough = SIZE_MAX);

}  // namespace limen
