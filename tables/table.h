#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/json.h"
#include "tables/cell_text.h"
#include "tables/formats/delimited_text.h"
#include "tables/table_options.h"

namespace limen {

using Column = std::optional<std::size_t>;

/// Reads every kind of user's table: readings, spectra, conditions, counts and votes. Copies of a table share their
/// cells.
class Table {
 public:
  /// `bytes` are text in any encoding, or a workbook. `known_names` are headings that the caller can use, which help to
  /// distinguish the header from a title above it. From `options`, the constructor applies the sheet, the header and
  /// the marks for missing answers.
  Table(std::string bytes, std::string file, std::vector<std::string> known_names, const TableOptions& options = {});
  static Table read(const std::string& path, std::vector<std::string> known_names, const TableOptions& options = {});

  /// A table of only these rows. Refuses an empty list.
  Table with_rows(std::vector<std::uint32_t> rows) const;

  const std::string& file() const { return file_; }
  /// The name of the file, and of the sheet if the file is a workbook.
  std::string title() const;
  /// Notes on the rows that were left out when the table was read.
  const std::vector<std::string>& notes() const { return notes_; }
  /// The lines above the header.
  std::string preamble() const;
  bool has_header() const { return !header_.empty(); }
  /// The headings as they were written.
  const std::vector<std::string>& header() const { return header_; }
  /// The column's heading, or empty text if the column has no heading.
  std::string_view heading(std::size_t column) const { return has_header() ? header_[column] : std::string_view(); }
  /// The name of the column in an option: its heading, or else its number.
  std::string handle(std::size_t column) const;
  /// The name of the column in a message, such as `"level"` or `column 3`.
  std::string label(std::size_t column) const;
  std::size_t row_count() const { return rows_ ? rows_->size() : cells_->row_count() - first_row_; }
  std::size_t column_count() const { return column_count_; }

  /// The column with the first of these canonical names that the table has.
  Column find_column(const std::vector<std::string>& names) const;
  std::size_t column(const std::vector<std::string>& names) const;
  /// The column that the user names in `option`.
  std::size_t column_headed(std::string_view heading, std::string_view option) const;
  /// A sentence that lists the headings.
  std::string list_of_headings() const;

  std::string_view text(std::size_t row, std::size_t column) const { return cells_->cell(source_row(row), column); }
  bool is_number(std::size_t row, std::size_t column) const { return loose_number(text(row, column)).has_value(); }
  /// The cell's number, or nothing for a missing value. Refuses any other text that is not a number.
  std::optional<double> optional_number(std::size_t row, std::size_t column) const;
  double number(std::size_t row, std::size_t column) const;
  /// Whether the cell is one of the user's own marks for a missing answer.
  bool is_marked_missing(std::size_t row, std::size_t column) const {
    return !missing_marks_.empty() && has_missing_mark(text(row, column));
  }
  /// The cell's optional_number(), or nothing if the cell is one of the user's marks for a missing answer.
  std::optional<double> answer(std::size_t row, std::size_t column) const {
    return is_marked_missing(row, column) ? std::nullopt : optional_number(row, column);
  }
  /// The value of a cell that is only copied to the output: null if the cell is empty, a number if that keeps the
  /// cell's spelling, and otherwise the cell's text.
  Json own_value(std::size_t row, std::size_t column) const;
  /// The line of only separators that is directly above the row, if there is such a line.
  std::optional<DelimitedText::Gap> gap_above(std::size_t row) const { return cells_->gap_above(source_row(row)); }

  Place place(std::size_t row, std::size_t column) const;
  Place place(std::size_t row) const { return {file_, cells_->line(source_row(row))}; }
  Place header_place() const { return {file_, cells_->line(has_header() ? first_row_ - 1 : first_row_)}; }

 private:
  std::size_t source_row(std::size_t row) const { return rows_ ? (*rows_)[row] : first_row_ + row; }
  bool has_missing_mark(std::string_view cell) const;
  void load(std::string bytes, const SheetChoice& choice);
  void leave_out_what_is_not_data();
  void check_widths();
  void find_decimal_mark();

  std::string file_;
  std::string sheet_;
  std::shared_ptr<const DelimitedText> cells_;
  std::vector<std::string> header_;
  std::vector<std::string> notes_;
  std::vector<std::string> missing_marks_;
  std::size_t first_row_ = 0;
  /// The rows of `cells_` that this table has. A null pointer means all rows from `first_row_` on.
  std::shared_ptr<const std::vector<std::uint32_t>> rows_;
  std::size_t column_count_ = 0;
  /// Whether some number can only be read with a decimal comma, or only with a decimal point.
  bool commas_proven_ = false;
  bool points_proven_ = false;
};

/// Whether two cells are the same text, or the same number.
bool same_value(std::string_view first, std::string_view second);

}  // namespace limen
