#pragma once

#include <string>
#include <vector>

#include "core/json.h"

namespace limen {

/// Builds CSV that a spreadsheet opens safely: text that would start a formula gets an apostrophe before it, and a
/// file with letters beyond ASCII gets the byte-order mark that Excel needs to read UTF-8.
class CsvWriter {
 public:
  explicit CsvWriter(const std::vector<std::string>& header);
  void add_row(const std::vector<Json>& cells);
  std::string finish() &&;

 private:
  std::string text_;
};

/// One table of results, from which the JSON, CSV, HTML and terminal forms are all made.
struct ResultTable {
  /// Its key in JSON output and the stem of its CSV file.
  std::string name;
  std::string title;
  /// How to read it: units, method, and which way is better.
  std::string caption;
  /// Objects that all have the same keys.
  Json rows = Json::array();

  bool empty() const { return rows.size() == 0; }
  std::string to_csv() const;
  /// Aligned columns for a terminal.
  std::string to_text() const;
  /// Adds a user's own columns, from one object for each row. A heading that the table has already, with other values,
  /// gets "own_" before it.
  void add_own_columns(const std::vector<Json>& own);
  /// Without the named columns, and without those that are empty in every row.
  ResultTable without(const std::vector<std::string>& columns) const;
};

}  // namespace limen
