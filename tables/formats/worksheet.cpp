#include "tables/formats/worksheet.h"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <utility>

#include "core/encoding.h"
#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "tables/formats/xml.h"

namespace limen {
namespace {

/// A cell's row and column, counted from 1. A part that is absent is 0.
struct CellAddress {
  int row = 0;
  std::size_t column = 0;
};

template <typename Integer>
Integer whole_number_or(std::string_view text, Integer fallback) {
  std::from_chars(text.data(), text.data() + text.size(), fallback);
  return fallback;
}

/// Parses a cell reference such as "AB12".
CellAddress address_of(std::string_view text) {
  CellAddress address;
  for (int letters = 0; letters < 3 && !text.empty() && text[0] >= 'A' && text[0] <= 'Z'; ++letters) {
    address.column = 26 * address.column + (text[0] - 'A' + 1);
    text.remove_prefix(1);
  }
  address.row = whole_number_or(text, 0);
  return address;
}

/// Formats a serial date as ISO 8601 text. A spreadsheet often turns "1-2" or "3.5" into a date, and the date's serial
/// number must not then be read as data.
std::string iso_date(double days, bool from_1904) {
  using namespace std::chrono;
  const auto all = seconds(std::llround(days * 86400));
  const hh_mm_ss clock(all % 24h);
  std::string time =
      fmt::format("{:02}:{:02}:{:02}", clock.hours().count(), clock.minutes().count(), clock.seconds().count());
  if (days < 1) return time;
  // Serial numbers from 1900 count a 29 February that the year did not have.
  const sys_days epoch = from_1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / (days < 60 ? 31 : 30));
  const year_month_day date(epoch + floor<std::chrono::days>(all));
  return fmt::format("{}-{:02}-{:02}{}", int(date.year()), unsigned(date.month()), unsigned(date.day()),
                     all % 24h == 0s ? "" : " " + time);
}

[[noreturn]] void refuse_cell_count(const Place& place) {
  refuse_at(place, "the sheet has more than the limit of {} cells. Export it as CSV.", limits::kWorkbookCells);
}

/// Estimates the number of cells, as the number of rows that have a value times the last column that has a value. It
/// scans for tags as spreadsheets spell them, which is many times faster than parsing, so that a sheet with too many
/// cells is refused at once.
std::size_t estimated_cell_count(std::string_view xml) {
  std::size_t rows = 0;
  std::size_t column = 0;
  std::size_t last_column = 0;
  bool row_is_counted = false;
  for (std::size_t at = 0; at < xml.size(); ++at) {
    if (xml[at] != '<') continue;
    const std::string_view tag = xml.substr(at + 1);
    if (tag.starts_with("c r=\"")) {
      column = address_of(tag.substr(5, 3)).column;
    } else if (tag.starts_with("c>") || tag.starts_with("c ")) {
      ++column;
    } else if (tag.starts_with("row")) {
      column = 0;
      row_is_counted = false;
    } else if (tag.starts_with("/v>") || tag.starts_with("/is>")) {
      rows += static_cast<std::size_t>(!std::exchange(row_is_counted, true));
      last_column = std::max(last_column, column);
    }
  }
  return rows * last_column;
}

class SheetReader {
 public:
  SheetReader(const SharedWorkbookData& shared, const std::string& file) : shared_(shared), file_(file) {}

  void open(const XmlTag& tag) {
    if (tag.name() == "row") {
      const int row = whole_number_or(tag["r"], at_.row + 1);
      if (row <= at_.row || row > kSheetRows) damaged("its rows are out of order");
      at_ = {row, 0};
    } else if (tag.name() == "c") {
      const std::size_t column = address_of(tag["r"]).column;
      if (at_.row == 0 || (column != 0 && column <= at_.column)) damaged("its cells are out of order");
      at_.column = column == 0 ? at_.column + 1 : column;
      cell_ = {std::string(tag["t"]), whole_number_or<std::size_t>(tag["s"], 0)};
    } else if (tag.name() == "rPh") {
      cell_.in_phonetic_hint = true;
    } else if (tag.name() == "mergeCell") {
      fill_down(tag["ref"]);
    }
  }

  void close(std::string_view name, std::string_view text) {
    if (name == "v" || (name == "t" && !cell_.in_phonetic_hint)) cell_.value += text;
    if (name == "f") cell_.has_formula = true;
    if (name == "rPh") cell_.in_phonetic_hint = false;
    if (name != "c") return;
    std::string shown = cell_text();
    if (trim(shown).empty()) return;
    if (rows_.empty() || rows_.back().number != at_.row) rows_.push_back({at_.row, {}});
    first_column_ = std::min(first_column_, at_.column);
    last_column_ = std::max(last_column_, at_.column);
    put(rows_.back(), at_.column, std::move(shown));
  }

  DelimitedText finish() {
    DelimitedText cells;
    for (Row& row : rows_) {
      row.cells.resize(last_column_);
      cells.add_row(row.number, std::span(row.cells).subspan(first_column_ - 1));
      row = {};
    }
    return cells;
  }

 private:
  static constexpr int kSheetRows = 1 << 20;

  struct Row {
    int number = 0;
    std::vector<std::string> cells;
  };
  struct Cell {
    std::string type;
    std::size_t style = 0;
    std::string value;
    bool has_formula = false;
    bool in_phonetic_hint = false;
  };

  [[noreturn]] void damaged(std::string_view cause) const {
    refuse_at({file_, at_.row}, "the sheet is damaged: {}.", cause);
  }

  std::string cell_text() const {
    if (cell_.value.empty()) return cell_.has_formula && cell_.type != "str" ? "(a formula with no saved result)" : "";
    if (cell_.type == "s") {
      const std::size_t index = whole_number_or(cell_.value, shared_.strings.size());
      if (index >= shared_.strings.size()) damaged("a cell's text is missing");
      return shared_.strings[index];
    }
    if (cell_.type == "b") return cell_.value == "0" ? "FALSE" : "TRUE";
    const std::optional<double> number = parse_number(cell_.value);
    if (!number || !(cell_.type.empty() || cell_.type == "n")) return unescaped_cell_text(cell_.value);
    const bool is_date = cell_.style < shared_.date_styles.size() && shared_.date_styles[cell_.style];
    if (is_date && *number >= 0 && *number < 3e6) return iso_date(*number, shared_.dates_from_1904);
    // Spreadsheets keep 15 digits, and write 17.
    return cell_.value.size() <= 15 && !contains(cell_.value, ".") ? cell_.value : fmt::format("{:.15g}", *number);
  }

  void put(Row& row, std::size_t column, std::string text) {
    text_bytes_ += text.size() + 1;
    if (rows_.size() * last_column_ > limits::kWorkbookCells) refuse_cell_count({file_, row.number});
    if (text_bytes_ > limits::kWorkbookBytes) {
      refuse_at({file_, row.number}, "the sheet holds more than the limit of {} MiB of text.",
                limits::kWorkbookBytes / limits::kMebibyte);
    }
    row.cells.resize(std::max(row.cells.size(), column));
    row.cells[column - 1] = std::move(text);
  }

  /// Copies the value of a merged cell to each of the rows that the cell spans.
  void fill_down(std::string_view range) {
    const CellAddress first = address_of(range);
    const int last_row = address_of(range.substr(range.find(':') + 1)).row;
    auto row = std::partition_point(rows_.begin(), rows_.end(), [&](const Row& r) { return r.number < first.row; });
    if (row == rows_.end() || row->number != first.row || first.column - 1 >= row->cells.size()) return;
    const std::string text = row->cells[first.column - 1];
    for (++row; row != rows_.end() && row->number <= last_row; ++row) {
      if (++merged_cells_ > limits::kWorkbookCells) damaged("its merged cells overlap");
      put(*row, first.column, text);
    }
  }

  const SharedWorkbookData& shared_;
  const std::string& file_;
  CellAddress at_;
  Cell cell_;
  std::vector<Row> rows_;
  std::size_t first_column_ = SIZE_MAX;
  std::size_t last_column_ = 0;
  std::size_t text_bytes_ = 0;
  std::size_t merged_cells_ = 0;
};

}  // namespace

std::string unescaped_cell_text(std::string_view text) {
  constexpr std::size_t kEscapeSize = 7;
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char* const start = text.data() + at;
    std::uint16_t point = 0;
    if (at + kEscapeSize <= text.size() && start[0] == '_' && start[1] == 'x' && start[6] == '_' &&
        std::from_chars(start + 2, start + 6, point, 16).ptr == start + 6 && point > 0 && point < 0xD800) {
      if (point != '\r') plain += to_utf8(std::u32string(1, point));
      at += kEscapeSize - 1;
    } else {
      plain += text[at];
    }
  }
  return plain;
}

DelimitedText read_worksheet(std::string_view xml, const SharedWorkbookData& shared, const std::string& file) {
  if (estimated_cell_count(xml) > limits::kWorkbookCells) refuse_cell_count({file});
  SheetReader reader(shared, file);
  walk_xml(xml,
           {[&](const XmlTag& tag) { reader.open(tag); },
            [&](std::string_view name, std::string_view text) { reader.close(name, text); }},
           file);
  return reader.finish();
}

}  // namespace limen
