#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace limen {

/// Text cut into rows of cells, with quotes undone, cells trimmed and empty rows left out.
class DelimitedText {
 public:
  /// A line of separators alone.
  struct Gap {
    std::size_t next_row;
    std::size_t width;
  };

  /// Finds the separator: a `sep=` line's, or the one of tab, semicolon, comma, bar and spaces that gives even rows.
  DelimitedText(std::string text, const std::string& file);
  /// With no rows, for cells that are already apart.
  DelimitedText() : separator_('\t') {}
  void add_row(int line, std::span<const std::string> cells);

  char separator() const { return separator_; }
  std::size_t row_count() const { return rows_.size(); }
  std::size_t width(std::size_t row) const {
    return (row + 1 < rows_.size() ? rows_[row + 1].first_cell : cells_.size()) - rows_[row].first_cell;
  }
  /// Empty past the end of the row.
  std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const Cell& found = cells_[rows_[row].first_cell + column];
    return {text_.data() + found.offset, found.size};
  }
  int line(std::size_t row) const { return rows_[row].line; }
  /// False when no cell can hold a comma.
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
  /// Returns the line of a quote that never closes, or 0.
  int cut(const std::string& file);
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
