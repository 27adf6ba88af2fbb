#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace limen {

/// Text cut into rows of cells, with quotes undone, cells trimmed and empty rows left out.
class DelimitedText {
 public:
  /// Finds the separator: a `sep=` line's, or the one of tab, semicolon, comma, bar and spaces that gives even rows.
  DelimitedText(std::string text, const std::string& file);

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
  /// The width that most rows have.
  std::size_t usual_width() const;

 private:
  struct Cell {
    std::uint32_t offset;
    std::uint32_t size;
  };
  struct Row {
    std::uint32_t first_cell;
    int line;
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
};

}  // namespace limen
