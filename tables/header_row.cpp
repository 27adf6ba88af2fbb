#include "tables/header_row.h"

#include <algorithm>
#include <set>

#include "core/error.h"
#include "core/numbers.h"
#include "core/text.h"
#include "tables/cell_text.h"

namespace limen {
namespace {

/// One row, as a candidate for the header.
struct RowContents {
  std::vector<std::string> cells;
  std::size_t known = 0;
  std::size_t filled = 0;
  std::vector<double> numbers;

  bool all_numbers() const { return !numbers.empty() && numbers.size() == filled; }
  /// Whether the numbers are 0, 1, 2 ... or 1, 2, 3 ...
  bool counts_up() const {
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (numbers[i] != numbers[0] + static_cast<double>(i)) return false;
    }
    return numbers.size() > 1 && (numbers[0] == 0 || numbers[0] == 1);
  }
  /// Whether the numbers are whole, not negative and all different, as observers' ids are.
  bool could_be_ids() const {
    return std::all_of(numbers.begin(), numbers.end(), [](double n) { return n >= 0 && n == std::floor(n); }) &&
           std::set(numbers.begin(), numbers.end()).size() == numbers.size();
  }
};

class HeaderFinder {
 public:
  HeaderFinder(const DelimitedText& cells, const std::string& file, const std::vector<std::string>& known_names)
      : cells_(cells), file_(file), usual_(cells.usual_width()) {
    for (const std::string& name : known_names) known_.insert(squeezed_name(name));
    known_.erase("");
  }

  HeaderRow find(std::optional<bool> has_header) const {
    const std::size_t first = first_row();
    for (std::size_t row = 0; row < first; ++row) {
      if (cells_.width(row) > 1 && loose_number(cells_.cell(row, 0)) && loose_number(cells_.cell(row, 1)))
        refuse_at({file_, cells_.line(row)}, "this row has {} cells where most have {}.", cells_.width(row), usual_);
    }
    RowContents contents = contents_of(first);
    if (!(has_header ? *has_header : is_header(contents, first))) return {{}, first};
    return {std::move(contents.cells), first + 1};
  }

 private:
  std::vector<std::string> cells_of(std::size_t row) const {
    std::vector<std::string> cells;
    for (std::size_t column = 0; column < cells_.width(row); ++column) cells.emplace_back(cells_.cell(row, column));
    if (cells_.is_comment(row) && cells.size() != usual_) {
      // NumPy writes its header as a comment, with whatever separator the user typed.
      const std::string line = join(cells, " ").substr(1);
      return words(replace_all(line, ",", " "));
    }
    if (cells[0].starts_with("# ")) cells[0].erase(0, 2);
    if (lacks_corner(row)) cells.insert(cells.begin(), "");
    return cells;
  }

  /// R's write.table gives the column of row names no heading.
  bool lacks_corner(std::size_t row) const {
    const std::size_t next = row + 1;
    return cells_.separator() != ',' && cells_.width(row) + 1 == usual_ && next < cells_.row_count() &&
           cells_.width(next) == usual_ && !cells_.cell(next, usual_ - 1).empty() &&
           loose_number(cells_.cell(next, usual_ - 1)) && !loose_number(cells_.cell(row, usual_ - 2)) &&
           cells_.starts_with_quote(row) && cells_.starts_with_quote(next);
  }

  RowContents contents_of(std::size_t row) const {
    RowContents contents{cells_of(row)};
    for (const std::string& cell : contents.cells) {
      contents.known += known_.count(squeezed_name(cell));
      contents.filled += static_cast<std::size_t>(!is_missing_number(cell));
      if (const std::optional<double> number = loose_number(cell)) contents.numbers.push_back(*number);
    }
    return contents;
  }

  /// Finds the header, or the first row of data. This is the row with the most known headings, or else the first full
  /// row.
  std::size_t first_row() const {
    std::optional<std::size_t> first_full;
    std::optional<std::size_t> named;
    std::size_t most_known = 0;
    bool follows_complete_row = false;
    for (std::size_t row = 0; row < std::min<std::size_t>(cells_.row_count(), 100); ++row) {
      const RowContents contents = contents_of(row);
      const std::size_t width = contents.cells.size();
      const bool is_comment = cells_.is_comment(row);
      if (width + 1 < usual_ || (is_comment && width != usual_)) continue;
      if (contents.filled < 2 && usual_ != 1 && !contents.all_numbers()) continue;
      // A row of data can contain a known heading: a stimulus may be called "reference".
      const bool is_data = follows_complete_row && !contents.numbers.empty() && !contents.counts_up();
      if (contents.known > most_known && !is_data) {
        most_known = contents.known;
        named = row;
      }
      if (!first_full && !is_comment && width >= usual_ && (contents.all_numbers() || 2 * contents.filled >= usual_))
        first_full = row;
      follows_complete_row = !is_comment && contents.filled + 1 >= usual_;
      if (!contents.numbers.empty() && (first_full || named)) break;  // The data have begun.
    }
    return named.value_or(first_full.value_or(0));
  }

  bool is_header(const RowContents& contents, std::size_t row) const {
    if (contents.known > 0 || contents.numbers.empty()) return true;
    if (row + 1 == cells_.row_count()) return !contents.all_numbers();
    const std::string_view corner = contents.cells[0];
    const std::string_view below_corner = cells_.cell(row + 1, 0);
    const bool names_below = !is_missing_number(below_corner) && !loose_number(below_corner);
    if (corner.empty() && names_below) return true;
    for (std::size_t column = 0; column < contents.cells.size(); ++column) {
      const std::string& cell = contents.cells[column];
      if (!is_missing_number(cell) && !loose_number(cell) && loose_number(cells_.cell(row + 1, column))) return true;
    }
    if (!contents.could_be_ids() || (contents.all_numbers() && !contents.counts_up())) return false;
    if (names_below && !name_stem(corner).empty() && name_stem(corner) == name_stem(below_corner)) return false;

    const bool unlike_data = lies_outside_data(contents, row);
    if (contents.all_numbers()) {
      const std::size_t count = contents.numbers.size();
      if (corner.empty() && (contents.numbers[0] == 0 || count > 2)) return true;
      if (count < (contents.numbers[0] == 0 ? 3U : 4U)) return false;
      if (unlike_data || count > 5) return true;
    } else if (contents.counts_up() ? unlike_data || contents.numbers.size() > 3
                                    : unlike_data && rises(contents) && contents.numbers.size() > 2) {
      return true;
    } else if (!unlike_data && !rises(contents)) {
      return false;
    }
    refuse_at({file_, cells_.line(row)},
              "this row may be a header of numbers, or the first row of data. Say which with --header yes or "
              "--header no.");
  }

  static bool rises(const RowContents& contents) {
    return contents.numbers.size() > 1 && std::is_sorted(contents.numbers.begin(), contents.numbers.end());
  }

  /// Whether the row has a number well outside the range of the numbers in the rows below.
  bool lies_outside_data(const RowContents& contents, std::size_t row) const {
    double low = kInfinity;
    double high = -kInfinity;
    for (std::size_t below = row + 1; below < std::min(cells_.row_count(), row + 200); ++below) {
      for (std::size_t column = 0; column < std::min<std::size_t>(contents.cells.size(), 200); ++column) {
        const double value = loose_number(cells_.cell(below, column)).value_or(kMissing);
        if (!loose_number(contents.cells[column])) continue;
        low = std::fmin(low, value);
        high = std::fmax(high, value);
      }
    }
    const double top = high <= 5 ? 5 : (high <= 10 ? 10 : std::max(high, 100.0));
    return std::any_of(contents.numbers.begin(), contents.numbers.end(),
                       [&](double n) { return n > top || (n == 0 && low > 0 && contents.counts_up()); });
  }

  const DelimitedText& cells_;
  const std::string& file_;
  std::size_t usual_;
  std::set<std::string> known_;
};

}  // namespace

HeaderRow find_header_row(const DelimitedText& cells, const std::string& file,
                          const std::vector<std::string>& known_names, std::optional<bool> has_header) {
  return HeaderFinder(cells, file, known_names).find(has_header);
}

}  // namespace limen
