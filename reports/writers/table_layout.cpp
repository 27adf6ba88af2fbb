#include "reports/writers/table_layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "core/name_index.h"
#include "core/text.h"
#include "reports/headings.h"
#include "reports/labels.h"
#include "reports/writers/number_style.h"

namespace limen {
namespace {

using RowSpan = std::span<const Json>;
using PageColumns = std::vector<PageColumn>;

/// What a page 1,000 pixels wide holds.
constexpr std::size_t kPageCharacters = 120;
/// Longer text wraps.
constexpr std::size_t kTextCharacters = 22;

bool holds_conditions(std::string_view key) { return contains({"condition", "stimulus"}, key); }
bool mentions_conditions(std::string_view key) {
  return contains({"baseline", "against", "a", "b", "curve", "cr1_alone", "cr2_alone"}, key);
}

template <typename Text>
PageColumn column_of(std::string heading, std::string keys, RowSpan rows, Text text) {
  PageColumn column{std::move(heading), std::move(keys)};
  for (const Json& row : rows) column.cells.push_back(text(row));
  return column;
}

/// The names' own words, and then a column for each key that they set, unless the table has that one already.
void add_factor_columns(const std::string& key, RowSpan rows, PageColumns& columns) {
  PageColumns added{{.heading = column_heading(key), .keys = key, .names_row = true}};
  NameIndex factors;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const NameParts parts = read_label(cell_text(rows[i][key])).parts;
    added[0].cells.push_back(parts.own);
    for (const auto& [factor, value] : parts.factors) {
      if (const Json* own = rows[i].find(factor);
          own != nullptr && key == "condition" && rows[0].keys()[0] == key &&
          (cell_text(*own) == value || (own->is_number() && parse_number(value) == own->number())))
        continue;
      const std::size_t number = 1 + factors.add(factor);
      if (number == added.size())
        added.push_back({key_label(factor), key, std::vector<std::string>(rows.size()), true, true});
      added[number].cells[i] = value;
      added[number].is_number = added[number].is_number && parse_number(value);
    }
  }
  columns.insert(columns.end(), added.begin(), added.end());
}

PageColumn plain_column(const std::string& key, RowSpan rows, const Json& units, const NumberStyle& style) {
  const std::string unit = units[key].is_text() ? fmt::format(" ({})", units[key].text()) : "";
  PageColumn column = column_of(column_heading(key) + unit, key, rows, [&](const Json& row) {
    if (key == "item") return key_label(cell_text(row[key]));
    return mentions_conditions(key) ? plain_name(read_label(cell_text(row[key]))) : style(row[key]);
  });
  column.is_number = std::ranges::any_of(rows, [&](const Json& row) { return row[key].is_number(); });
  column.names_row = contains({"observer", "scene", "metric", "mapping", "journal", "a", "b", "against"}, key);
  return column;
}

PageColumns page_columns(RowSpan rows, const Json& units) {
  PageColumns columns;
  const std::vector<std::string>& keys = rows[0].keys();
  // That of the last estimate, which its intervals share.
  NumberStyle style;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::string& key = keys[i];
    if (holds_conditions(key)) {
      add_factor_columns(key, rows, columns);
    } else if (key.ends_with("ci_low") && i + 1 < keys.size() && keys[i + 1].ends_with("ci_high")) {
      const std::string& high = keys[++i];
      columns.push_back(column_of(key == "within_ci_low" ? "95% interval, these observers" : "95% interval",
                                  fmt::format("{}, {}", key, high), rows,
                                  [&](const Json& row) { return style.interval(row[key], row[high]); }));
      columns.back().is_number = columns.back().is_interval = true;
    } else if (key.ends_with("ci95") && !columns.empty() && columns.back().is_number) {
      columns.back().keys += ", " + key;
      for (std::size_t row = 0; row < rows.size(); ++row) {
        if (rows[row][key].is_number()) columns.back().cells[row] += " ± " + style(rows[row][key]);
      }
    } else {
      const NumberStyle own(rows, i);
      // The count of observers stands between a mean and its second interval.
      if (key != "observers") style = own;
      columns.push_back(plain_column(key, rows, units, own));
    }
  }
  std::erase_if(columns, [](const PageColumn& c) { return std::ranges::all_of(c.cells, &std::string::empty); });
  if (!columns.empty()) columns[0].names_row = true;
  return columns;
}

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
    const bool goes = is_constant && !column.names_row && !has_interval && (needs_room || column.keys == "baseline");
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

/// Column names that are no ordinary words become their headings.
std::string caption_with_headings(const std::string& caption, const Json& row) {
  constexpr std::string_view kWordLetters = "abcdefghijklmnopqrstuvwxyz0123456789_";
  std::string plain;
  for (std::size_t start = 0; start < caption.size();) {
    const std::size_t end =
        std::max(start + 1, std::min(caption.find_first_not_of(kWordLetters, start), caption.size()));
    const std::string word = caption.substr(start, end - start);
    const bool is_code =
        contains(word, "_") || contains({"mos", "pse", "jnd", "sd", "plcc", "srocc", "rmse", "c0"}, word);
    if (word == "ci95") {
      plain += "± value";
    } else if (is_code && row.find(word) != nullptr) {
      plain += contains(word, "_") ? fmt::format("“{}”", column_heading(word)) : column_heading(word);
    } else {
      plain += word;
    }
    start = end;
  }
  return plain;
}

}  // namespace

PageTable lay_out(const ResultTable& table, const Json& units, std::size_t most_rows) {
  if (table.empty()) return {};
  const RowSpan rows = RowSpan(table.rows.items()).first(std::min(most_rows, table.rows.size()));
  PageColumns columns = page_columns(rows, units);
  if (columns.empty()) return {};
  PageTable page{caption_with_headings(table.caption, rows[0]), take_constants(columns)};
  page.parts = divided(columns);
  return page;
}

}  // namespace limen
