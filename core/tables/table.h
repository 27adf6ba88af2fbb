#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/tables/delimited_text.h"

namespace limen {

/// The one reader of users' tables: readings, spectra, conditions, counts and votes.
class Table {
 public:
  /// `known_names` are headings that the caller can use, in the form of canonical_name(); they tell the header from a
  /// title above it. A table that starts with numbers has no header.
  Table(std::string utf8, std::string file, const std::vector<std::string>& known_names);
  static Table read(const std::string& path, const std::vector<std::string>& known_names);

  /// Lower case, with underscores for spaces and hyphens, and without a unit in brackets.
  static std::string canonical_name(std::string_view heading);
  /// Empty, NA, N/A, #N/A, NaN or null.
  static bool is_missing(std::string_view cell);

  const std::string& file() const { return file_; }
  bool has_header() const { return !header_.empty(); }
  /// The headings as they were written.
  const std::vector<std::string>& header() const { return header_; }
  std::size_t row_count() const { return cells_.row_count() - first_row_; }
  std::size_t column_count() const { return column_count_; }

  /// The column with the first of these canonical names that the table has.
  std::optional<std::size_t> find_column(const std::vector<std::string>& names) const;
  std::size_t column(const std::vector<std::string>& names) const;

  std::string_view text(std::size_t row, std::size_t column) const { return cells_.cell(first_row_ + row, column); }
  bool is_number(std::size_t row, std::size_t column) const { return looks_numeric(text(row, column)); }
  /// Nothing for a missing value; refuses any other text that is not a number.
  std::optional<double> optional_number(std::size_t row, std::size_t column) const;
  double number(std::size_t row, std::size_t column) const;
  Place place(std::size_t row, std::size_t column) const;
  Place place(std::size_t row) const { return {file_, cells_.line(first_row_ + row)}; }
  /// Takes the first row of a table with no header as its header after all.
  void promote_first_row();

 private:
  static bool looks_numeric(std::string_view cell);
  void find_header(const std::vector<std::string>& known_names);
  void check_widths();
  void find_decimal_mark();

  std::string file_;
  DelimitedText cells_;
  std::vector<std::string> header_;
  std::size_t first_row_ = 0;
  std::size_t column_count_ = 0;
  /// Whether some number can only be read with a decimal comma, or only with a decimal point.
  bool commas_proven_ = false;
  bool points_proven_ = false;
};

}  // namespace limen
