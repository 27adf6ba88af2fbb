#include "reports/writers/table_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <span>

#include "core/text.h"

namespace limen {
namespace {

using PageColumns = std::vector<PageColumn>;

/// What a page 1,000 pixels wide holds.
constexpr std::size_t kPageCharacters = 120;
/// Longer text wraps.
constexpr std::size_t kTextCharacters = 22;

std::size_t width_of(std::span<const PageColumn> columns) {
  constexpr std::size_t kPadding = 3;
  std::size_t total = 0;
  for (const PageColumn& column : columns) {
    std::size_t width = 0;
    for (const std::string& word : words(column.heading)) width = std::max(width, character_count(word));
    for (const std::string& cell : column.cells) width = std::max(width, character_count(cell));
    total += kPadding + (column.is_number ? width : std::min(width, kTextCharacters));
  }
  return total;
}

/// Takes out the columns that say the same in every row: a baseline always, and others to make room.
PageColumns take_constants(PageColumns& columns) {
  const bool needs_room = width_of(columns) > kPageCharacters;
  PageColumns constants;
  PageColumns kept;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    PageColumn& column = columns[i];
    const bool has_interval = column.is_interval || (i + 1 < columns.size() && columns[i + 1].is_interval);
    const bool is_constant =
        column.cells.size() > 1 && std::ranges::count(column.cells, column.cells[0]) == std::ssize(column.cells);
    const bool goes = is_constant && !column.names_row && !has_interval && (needs_room || column.is_baseline);
    (goes ? constants : kept).push_back(std::move(column));
  }
  columns = std::move(kept);
  return constants;
}

std::vector<PageColumns> divided(const PageColumns& columns) {
  if (width_of(columns) <= kPageCharacters) return {columns};
  PageColumns names;
  PageColumns values;
  for (const PageColumn& column : columns) (column.names_row ? names : values).push_back(column);
  const std::size_t room = std::max(kPageCharacters / 3, kPageCharacters - std::min(width_of(names), kPageCharacters));
  // Parts of about equal width, so that none is left with a single column.
  const std::size_t share =
      width_of(values) / ((width_of(values) + room - 1) / room + static_cast<int>(values.empty()));
  std::vector<PageColumns> parts{names};
  std::size_t used = 0;
  for (auto first = values.begin(); first != values.end();) {
    const auto end = std::find_if(first + 1, values.end(), [](const PageColumn& c) { return !c.is_interval; });
    const std::size_t width = width_of({first, end});
    if (used > 0 && (used >= share || used + width > room)) {
      parts.push_back(names);
      used = 0;
    }
    parts.back().insert(parts.back().end(), first, end);
    used += width;
    first = end;
  }
  return parts;
}

/// Whether a reader would take a column's key for code: it has an underscore, or is an abbreviation in lower case.
bool looks_like_code(const ResultColumn& column) {
  std::string capitals = column.key;
  for (char& c : capitals) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return contains(column.key, "_") || (capitals.size() > 1 && contains(column.heading, capitals));
}

/// The table's caption, with headings in place of the keys that look like code.
std::string caption_with_headings(const ResultTable& table) {
  constexpr std::string_view kWordLetters = "abcdefghijklmnopqrstuvwxyz0123456789_";
  const std::string& caption = table.caption();
  std::string plain;
  for (std::size_t start = 0; start < caption.size();) {
    const std::size_t end =
        std::max(start + 1, std::min(caption.find_first_not_of(kWordLetters, start), caption.size()));
    const std::string word = caption.substr(start, end - start);
    const auto column = std::ranges::find(table.columns(), word, &ResultColumn::key);
    if (word == kMarginKey) {
      plain += "± value";
    } else if (column != table.columns().end() && looks_like_code(*column)) {
      plain += contains(word, "_") ? fmt::format("“{}”", column->heading) : column->heading;
    } else {
      plain += word;
    }
    start = end;
  }
  return plain;
}

}  // namespace

PageTable lay_out(const ResultTable& table, int most_rows) {
  PageColumns columns = page_columns(table, std::min(most_rows, table.size()));
  if (columns.empty()) return {};
  PageTable page{caption_with_headings(table), take_constants(columns)};
  page.parts = divided(columns);
  return page;
}

}  // namespace limen
