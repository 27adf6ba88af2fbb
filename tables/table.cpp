#include "tables/table.h"

#include <algorithm>

#include "core/formats/text_decoding.h"
#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"
#include "tables/header_row.h"

namespace limen {
namespace {

/// Whether the mark could be either a decimal mark or a thousands separator, as in "1,234" and "12.500".
bool could_group_thousands(std::string_view cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t at = cell.find(mark);
  return at >= 1 && at <= 3 && cell.size() == at + 4 && cell[0] != '0' &&
         cell.find_first_of("eE") == std::string_view::npos;
}

}  // namespace

bool same_value(std::string_view first, std::string_view second) {
  if (first == second) return true;
  const std::optional<double> number = loose_number(first);
  return number && number == loose_number(second);
}

Table::Table(std::string bytes, std::string file, std::vector<std::string> known_names, const TableOptions& options)
    : file_(std::move(file)), missing_marks_(options.missing) {
  load(std::move(bytes), options.sheet);
  if (cells_->row_count() == 0) refuse_at({file_}, "the {} is empty.", sheet_.empty() ? "file" : "sheet");
  for (const TableOptions::Assignment& assignment : options.columns) {
    if (!loose_number(assignment.heading)) known_names.push_back(assignment.heading);
  }
  HeaderRow found = find_header_row(*cells_, file_, known_names, options.has_header);
  header_ = std::move(found.headings);
  first_row_ = found.first_data_row;
  if (row_count() == 0) refuse_at({file_}, "the table has a header but no rows.");
  column_count_ = has_header() ? header_.size() : cells_->width(first_row_);
  leave_out_what_is_not_data();
  check_widths();
  find_decimal_mark();
}

Table Table::read(const std::string& path, std::vector<std::string> known_names, const TableOptions& options) {
  const bool is_workbook = contains({".xlsx", ".xlsm"}, extension_of(path));
  return {read_file(path, is_workbook ? limits::kWorkbookBytes : limits::kTableFileBytes), path, std::move(known_names),
          options};
}

void Table::load(std::string bytes, const SheetChoice& choice) {
  if (is_zip_archive(bytes)) {
    Sheet sheet = read_workbook(bytes, file_, choice);
    sheet_ = std::move(sheet.name);
    cells_ = std::make_shared<DelimitedText>(std::move(sheet.cells));
    return;
  }
  cells_ = std::make_shared<DelimitedText>(decode_text(std::move(bytes), file_), file_);
  if (!choice.sheet.empty()) refuse_at({file_}, "{}: this is a text file, which has no sheets.", choice.option);
}

Table Table::with_rows(std::vector<std::uint32_t> rows) const {
  if (rows.empty()) refuse_at({file_}, "no row of data is left.");
  for (std::uint32_t& row : rows) row = source_row(row);
  Table part = *this;
  part.rows_ = std::make_shared<std::vector<std::uint32_t>>(std::move(rows));
  return part;
}

std::string Table::title() const { return sheet_.empty() ? file_ : fmt::format("{} (sheet \"{}\")", file_, sheet_); }

std::string Table::preamble() const {
  std::string lines;
  for (std::size_t row = 0; row < first_row_; ++row) {
    for (std::size_t column = 0; column < cells_->width(row); ++column)
      lines.append(cells_->cell(row, column)).push_back(cells_->separator());
    lines += '\n';
  }
  return lines;
}

void Table::leave_out_what_is_not_data() {
  const bool has_words = std::any_of(header_.begin(), header_.end(),
                                     [](const std::string& text) { return !text.empty() && !loose_number(text); });
  const auto repeats_header = [&](std::size_t row) {
    std::size_t column = 0;
    while (column < column_count_ && text(row, column) == header_[column]) ++column;
    return column == column_count_;
  };
  std::vector<std::size_t> skipped;
  std::size_t end = 0;
  for (const std::size_t rows = row_count(); end < rows; ++end) {
    const std::string_view first = text(end, 0);
    if (first == "extraInfo") break;  // PsychoPy's footer.
    const bool is_comment =
        first.starts_with('#') && cells_->is_comment(first_row_ + end) && !is_number(end, column_count_ - 1);
    if (is_comment || (has_words && first == header_[0] && repeats_header(end))) skipped.push_back(end);
  }
  if (skipped.empty() && end == row_count()) return;
  if (!skipped.empty()) {
    notes_.push_back(fmt::format("{}: left out {} of comments or repeated headings, the first at line {}.", file_,
                                 counted(skipped.size(), "row"), place(skipped[0]).line));
  }
  if (end < row_count())
    notes_.push_back(fmt::format("{}: left out PsychoPy's extraInfo, from line {}.", file_, place(end).line));
  std::vector<std::uint32_t> kept;
  for (std::size_t row = 0; row < end; ++row) {
    if (!std::binary_search(skipped.begin(), skipped.end(), row)) kept.push_back(row);
  }
  *this = with_rows(std::move(kept));
}

void Table::check_widths() {
  // A separator at the end of every line makes an empty last column, which is not a real column.
  const auto empty_throughout = [&](std::size_t column) {
    for (std::size_t row = 0; row < row_count(); ++row) {
      if (!text(row, column).empty()) return false;
    }
    return heading(column).empty();
  };
  while (column_count_ > 1 && empty_throughout(column_count_ - 1)) --column_count_;
  if (has_header()) header_.resize(column_count_);

  for (std::size_t row = 0; row < row_count(); ++row) {
    std::size_t width = cells_->width(source_row(row));
    while (width > column_count_ && text(row, width - 1).empty()) --width;
    if (width == column_count_) continue;
    const bool split_by_commas = width > column_count_ && cells_->separator() == ',';
    refuse_at(place(row), "this row has {} where the table has {}.{}", counted(width, "cell"),
              counted(column_count_, "column"),
              split_by_commas ? " A decimal comma, or a comma in a name, needs double quotes around its cell."
                              : " Write NA for a missing value, and keep notes above the header.");
  }
}

void Table::find_decimal_mark() {
  if (!cells_->may_hold_commas()) return;
  for (std::size_t row = 0; row < row_count() && !(commas_proven_ && points_proven_); ++row) {
    for (std::size_t column = 0; column < column_count_; ++column) {
      const std::string_view cell = text(row, column);
      const auto proves = [&](char mark) {
        return cell.find(mark) != std::string_view::npos && !could_group_thousands(cell, mark) && loose_number(cell);
      };
      // A workbook's numeric cells always have decimal points, whichever mark its text cells have.
      commas_proven_ = commas_proven_ || (sheet_.empty() && proves(','));
      points_proven_ = points_proven_ || proves('.');
    }
  }
}

std::string Table::handle(std::size_t column) const {
  const bool serves = !heading(column).empty() && std::count(header_.begin(), header_.end(), header_[column]) == 1;
  return serves ? header_[column] : std::to_string(column + 1);
}

std::string Table::label(std::size_t column) const {
  return heading(column).empty() ? fmt::format("column {}", column + 1) : '"' + shortened(header_[column], 80) + '"';
}

std::string Table::list_of_headings() const {
  if (!has_header()) return fmt::format("The table has no header, and {}.", counted(column_count_, "column"));
  return fmt::format("The header has: {}.", shortened(join(header_, ", "), 8000));
}

Column Table::find_column(const std::vector<std::string>& names) const {
  for (const std::string& name : names) {
    Column found;
    for (std::size_t column = 0; column < header_.size(); ++column) {
      if (canonical_name(header_[column]) != name) continue;
      if (found) refuse_at(header_place(), "two columns are named \"{}\". Rename one.", name);
      found = column;
    }
    if (found) return found;
  }
  return std::nullopt;
}

std::size_t Table::column(const std::vector<std::string>& names) const {
  if (const Column found = find_column(names)) return *found;
  refuse_at(header_place(), "no column is named \"{}\". {}", names[0], list_of_headings());
}

std::size_t Table::column_headed(std::string_view heading, std::string_view option) const {
  for (const bool exactly : {true, false}) {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < header_.size(); ++column) {
      if (exactly ? header_[column] == heading : canonical_name(header_[column]) == canonical_name(heading))
        found.push_back(column);
    }
    if (found.size() == 1) return found[0];
    if (found.empty()) continue;
    refuse_at(header_place(), "{}: columns {} and {} are both \"{}\". Give the number of one.", option, found[0] + 1,
              found[1] + 1, heading);
  }
  for (std::size_t column = 0; column < column_count_; ++column) {
    if (std::to_string(column + 1) == heading) return column;
  }
  refuse_at(header_place(), "{}: there is no column \"{}\". {}", option, heading, list_of_headings());
}

bool Table::has_missing_mark(std::string_view cell) const {
  return std::any_of(missing_marks_.begin(), missing_marks_.end(),
                     [&](const std::string& mark) { return same_value(mark, cell); });
}

std::optional<double> Table::optional_number(std::size_t row, std::size_t column) const {
  const std::string_view cell = text(row, column);
  if (cell.size() == 1 && cell[0] >= '0' && cell[0] <= '9') return cell[0] - '0';
  std::optional<double> value = parse_number(cell);
  bool ambiguous = value && commas_proven_ && could_group_thousands(cell, '.');
  if (!value) {
    if (is_missing_number(cell)) return std::nullopt;
    value = loose_number(cell);
    const bool commas_expected = !points_proven_ && (commas_proven_ || cells_->separator() == ';');
    ambiguous = value && !commas_expected && could_group_thousands(cell, ',');
  }
  if (!value) refuse_at(place(row, column), "\"{}\" is not a number.", shortened(cell, 40));
  if (ambiguous) {
    refuse_at(place(row, column),
              "\"{}\" is ambiguous: the mark may be a decimal one or a thousands separator. "
              "Use one decimal mark throughout, and no thousands separator.",
              cell);
  }
  return value;
}

double Table::number(std::size_t row, std::size_t column) const {
  const std::optional<double> value = optional_number(row, column);
  if (!value) refuse_at(place(row, column), "a number is needed here, and the value is missing.");
  return *value;
}

Json Table::own_value(std::size_t row, std::size_t column) const {
  const std::string_view cell = text(row, column);
  if (cell.empty()) return {};
  const double number = parse_number(cell).value_or(0);
  const std::string spelt = fmt::format("{}", number);
  return cell == spelt || cell == spelt + ".0" ? Json(number) : Json(cell);
}

Place Table::place(std::size_t row, std::size_t column) const {
  return place(row).child(heading(column).empty() ? label(column) : "column " + label(column));
}

}  // namespace limen
