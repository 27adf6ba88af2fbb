#pragma once

#include <string>
#include <vector>

#include "core/name_index.h"
#include "reports/common_columns.h"
#include "reports/result_value.h"

namespace limen {

class ResultTable;

/// A single value with its declaration: a fact that stands alone, or a tag that holds for every row of a table.
struct NamedResult {
  ResultColumn column;
  ResultValue value;
};

/// A handle for filling in one row. The table must outlive it.
class ResultRow {
 public:
  /// A column that is new to the table is added after the others.
  ResultRow set(const ResultColumn& column, ResultValue value) const;

 private:
  friend class ResultTable;
  ResultRow(ResultTable& table, int row) : table_(&table), row_(row) {}

  ResultTable* table_;
  int row_;
};

/// One table of typed results. The writers make its JSON, CSV, HTML and terminal forms.
class ResultTable {
 public:
  struct Cell {
    /// An index into columns().
    int column;
    ResultValue value;
  };
  /// Declares a column from its key.
  using Declare = std::function<ResultColumn(const std::string& key)>;

  /// `name` is the table's key in JSON and the stem of its CSV file. `caption` says how to read the table: its units,
  /// its method, and which way is better.
  explicit ResultTable(std::string name = "", std::string title = "", std::string caption = "");

  const std::string& name() const { return name_; }
  const std::string& title() const { return title_; }
  const std::string& caption() const { return caption_; }
  void add_to_title(std::string_view text) { title_ += text; }

  ResultRow add_row();
  ResultRow row(int number) { return {*this, number}; }
  /// Adds a researcher's own columns, from one object for each row. Where the table already has other values under one
  /// of their keys, that key gets "own_" before it.
  void add_own_columns(const std::vector<Json>& own, const Declare& declare);
  /// Adds the rows of another table, each with the tags. Another value under a tag's key is kept in an "own_" column.
  void append(const ResultTable& other, const std::vector<NamedResult>& tags);

  int size() const { return static_cast<int>(rows_.size()); }
  bool empty() const { return rows_.empty(); }
  const std::vector<ResultColumn>& columns() const { return columns_; }
  /// The cells that were set in a row, in the order in which they were set.
  const std::vector<Cell>& cells(int row) const { return rows_[row]; }
  /// The value is missing where the row has none in that column.
  const ResultValue& at(int row, const ResultColumn& column) const;
  /// The first column with this role, or null.
  const ResultColumn* column_with(ResultColumn::Role role) const;
  /// The label in the row's column of conditions, or null.
  const ConditionLabel* condition(int row) const;

 private:
  friend class ResultRow;
  /// The row's value under a key, or null if it has no such cell.
  const ResultValue* find(int row, std::string_view key) const;
  bool holds_other_values(const std::string& key, const std::vector<Json>& own) const;

  std::string name_;
  std::string title_;
  std::string caption_;
  NameIndex keys_;
  std::vector<ResultColumn> columns_;
  std::vector<std::vector<Cell>> rows_;
};

}  // namespace limen
