#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace limen {

/// Text that is split into rows of cells. Quoting is removed, cells are trimmed, and empty rows are left out.
class DelimitedText {
 public:
  /// A line that has only separators.
  struct Gap {
    std::size_t next_row;
    std::size_t width;
  };

  /// Splits `text`. The separator is the one that a `sep=` line names, or else whichever of tab, semicolon, comma,
  /// vertical bar and space gives rows of the most equal width.
  DelimitedText(std::string text, const std::string& file);
  /// Makes an empty table, to be filled by add_row() with cells that are already separate.
  DelimitedText() : separator_('\t') {}
  void add_row(int line, std::span<const std::string> cells);

  char separator() const { return separator_; }
  std::size_t row_count() const { return rows_.size(); }
  std::size_t width(std::size_t row) const {
    return (row + 1 < rows_.size() ? rows_[row + 1].first_cell : cells_.size()) - rows_[row].first_cell;
  }
  /// The text of a cell, which is empty past the end of the row.
  std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const Cell& found = cells_[rows_[row].first_cell + column];
    return {text_.data() + found.offset, found.size};
  }
  int line(std::size_t row) const { return rows_[row].line; }
  /// Returns false if no cell can contain a comma.
  bool may_hold_commas() const { return separator_ != ',' || quoted_; }
  bool is_comment(std::size_t row) const { return cell(row, 0) == "#" || cell(row, 0).starts_with("# "); }
  bool starts_with_quote(std::size_t row) const { return rows_[row].quoted; }
  std::optional<Gap> gap_above(std::size_t row) const;
  /// The width that most rows have.
  std::size_t usual_width() const;

 private:
  struct Cell {
    std::uint32_t offset;
    std::uint32_t size;
  };
  struct Row {
    std::uint32_t first_cell;
    int line : 31;
    bool quoted : 1;
  };

  DelimitedText(std::string text, char separator);
  static char find_separator(std::string& text);
  /// Splits the text into rows and cells. Returns the line number of a quote that never closes, or else 0.
  int split_rows(const std::string& file);
  bool read_quoted(std::size_t& at, int& line);
  void add_cell(std::size_t start, std::size_t end);

  std::string text_;
  char separator_ = ',';
  bool quoted_ = false;
  std::vector<Cell> cells_;
  std::vector<Row> rows_;
  std::vector<Gap> gaps_;
};

}  // namespace limen
