#include "core/tables/table.h"

#include <algorithm>

#include "core/encoding.h"
#include "core/files.h"
#include "core/limits.h"
#include "core/text.h"

namespace limen {
namespace {

/// With a decimal point for a comma, and a hyphen for a typographic minus.
std::string plain_spelling(std::string_view cell) {
  return replace_all(replace_all(std::string(cell), ",", "."), "−", "-");
}

/// "1,234" and "12.500": the mark may be a decimal one or may group thousands.
bool could_group_thousands(std::string_view cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  const std::size_t at = cell.find(mark);
  return at >= 1 && at <= 3 && cell.size() == at + 4 && cell[0] != '0' &&
         cell.find_first_of("eE") == std::string_view::npos;
}

}  // namespace

Table::Table(std::string utf8, std::string file, const std::vector<std::string>& known_names)
    : file_(std::move(file)), cells_(std::move(utf8), file_) {
  if (cells_.row_count() == 0) refuse_at({file_}, "the file is empty.");
  find_header(known_names);
  if (row_count() == 0) refuse_at({file_}, "the table has a header but no rows.");
  check_widths();
  find_decimal_mark();
}

Table Table::read(const std::string& path, const std::vector<std::string>& known_names) {
  return {decode_text(read_file(path, limits::kTableFileBytes), path), path, known_names};
}

std::string Table::canonical_name(std::string_view heading) {
  if (heading.starts_with('#')) heading.remove_prefix(1);
  std::string name = replace_all(lowercase(trim(heading.substr(0, heading.find_first_of("([")))), "\u00A0", " ");
  std::replace(name.begin(), name.end(), '-', ' ');
  return join(words(name), "_");
}

bool Table::is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell.size() > 4 || (cell[0] != 'n' && cell[0] != 'N' && cell[0] != '#')) return false;
  const std::string lower = lowercase(cell);
  return lower == "na" || lower == "n/a" || lower == "#n/a" || lower == "nan" || lower == "null";
}

bool Table::looks_numeric(std::string_view cell) { return parse_number(plain_spelling(cell)).has_value(); }

void Table::find_header(const std::vector<std::string>& known_names) {
  const std::size_t usual = cells_.usual_width();
  std::optional<std::size_t> first_full;
  std::optional<std::size_t> named;
  std::size_t most_known = 0;
  bool starts_with_numbers = false;
  for (std::size_t row = 0; row < std::min<std::size_t>(cells_.row_count(), 100); ++row) {
    std::size_t known = 0;
    std::size_t filled = 0;
    std::size_t numbers = 0;
    for (std::size_t column = 0; column < cells_.width(row); ++column) {
      const std::string_view cell = cells_.cell(row, column);
      known += static_cast<std::size_t>(contains(known_names, canonical_name(cell)));
      filled += static_cast<std::size_t>(!is_missing(cell));
      numbers += static_cast<std::size_t>(looks_numeric(cell));
    }
    const bool all_numbers = numbers > 0 && numbers == filled;
    const bool wide_enough = cells_.width(row) + 1 >= usual && (filled > 1 || usual == 1 || all_numbers);
    if (!wide_enough) continue;
    if (known > most_known) {
      most_known = known;
      named = row;
    }
    if (!first_full && !cells_.is_comment(row) && cells_.width(row) >= usual && (all_numbers || 2 * filled >= usual)) {
      first_full = row;
      starts_with_numbers = all_numbers;
    }
    if (numbers > 0 && (first_full || named)) break;  // The data have begun.
  }
  first_row_ = named.value_or(first_full.value_or(0));
  for (std::size_t row = 0; row < first_row_; ++row) {
    if (cells_.width(row) > 1 && looks_numeric(cells_.cell(row, 0)) && looks_numeric(cells_.cell(row, 1))) {
      refuse_at({file_, cells_.line(row)}, "this row has {} cells where most have {}.", cells_.width(row), usual);
    }
  }
  column_count_ = cells_.width(first_row_);
  if (named || !starts_with_numbers) promote_first_row();
}

void Table::promote_first_row() {
  for (std::size_t column = 0; column < column_count_; ++column) header_.emplace_back(text(0, column));
  ++first_row_;
}

void Table::check_widths() {
  // A separator at the end of every line makes an empty column that is not one.
  const auto empty_throughout = [&](std::size_t column) {
    for (std::size_t row = 0; row < row_count(); ++row) {
      if (!text(row, column).empty()) return false;
    }
    return !has_header() || header_[column].empty();
  };
  while (column_count_ > 1 && empty_throughout(column_count_ - 1)) --column_count_;
  if (has_header()) header_.resize(column_count_);

  for (std::size_t row = 0; row < row_count(); ++row) {
    std::size_t width = cells_.width(first_row_ + row);
    while (width > column_count_ && text(row, width - 1).empty()) --width;
    if (width == column_count_) continue;
    const bool split_by_commas = width > column_count_ && cells_.separator() == ',';
    refuse_at(place(row), "this row has {} where the table has {}.{}", counted(width, "cell"),
              counted(column_count_, "column"),
              split_by_commas ? " A decimal comma, or a comma in a name, needs double quotes around its cell."
                              : " Write NA for a missing value, and keep notes above the header.");
  }
}

void Table::find_decimal_mark() {
  if (!cells_.may_hold_commas()) return;
  for (std::size_t row = 0; row < row_count() && !(commas_proven_ && points_proven_); ++row) {
    for (std::size_t column = 0; column < column_count_; ++column) {
      const std::string_view cell = text(row, column);
      const auto proves = [&](char mark) {
        return cell.find(mark) != std::string_view::npos && !could_group_thousands(cell, mark) && looks_numeric(cell);
      };
      commas_proven_ = commas_proven_ || proves(',');
      points_proven_ = points_proven_ || proves('.');
    }
  }
}

std::optional<std::size_t> Table::find_column(const std::vector<std::string>& names) const {
  for (const std::string& name : names) {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < header_.size(); ++column) {
      if (canonical_name(header_[column]) != name) continue;
      if (found) refuse_at({file_, cells_.line(first_row_ - 1)}, "two columns are named \"{}\". Rename one.", name);
      found = column;
    }
    if (found) return found;
  }
  return std::nullopt;
}

std::size_t Table::column(const std::vector<std::string>& names) const {
  if (const std::optional<std::size_t> found = find_column(names)) return *found;
  if (!has_header()) refuse_at(place(0), "the table needs a header with a column named \"{}\".", names[0]);
  refuse_at({file_, cells_.line(first_row_ - 1)}, "no column is named \"{}\". The header has: {}.", names[0],
            shortened(join(header_, ", "), 200));
}

std::optional<double> Table::optional_number(std::size_t row, std::size_t column) const {
  const std::string_view cell = text(row, column);
  if (cell.size() == 1 && cell[0] >= '0' && cell[0] <= '9') return cell[0] - '0';
  if (is_missing(cell)) return std::nullopt;
  std::optional<double> value = parse_number(cell);
  bool ambiguous = value && commas_proven_ && could_group_thousands(cell, '.');
  if (!value) {
    value = parse_number(plain_spelling(cell));
    const bool commas_expected = !points_proven_ && (commas_proven_ || cells_.separator() == ';');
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

Place Table::place(std::size_t row, std::size_t column) const {
  const bool named = has_header() && !header_[column].empty();
  return place(row).child(named ? fmt::format("column \"{}\"", header_[column]) : fmt::format("column {}", column + 1));
}

}  // namespace limen
