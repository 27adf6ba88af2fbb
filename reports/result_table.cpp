#include "reports/result_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/name_index.h"
#include "core/text.h"

namespace limen {
namespace {

std::string csv_cell(const Json& cell) {
  if (cell.is_null()) return "";
  if (cell.is_number()) return fmt::format("{}", cell.number());
  if (cell.is_boolean()) return cell.boolean() ? "true" : "false";
  std::string text = cell.is_text() ? cell.text() : cell.dump();
  const std::size_t first = text.find_first_not_of(" \n");
  if (first != std::string::npos && contains("=+-@\t\r", text.substr(first, 1))) text.insert(0, 1, '\'');
  if (text.find_first_of(",;\"\n\r\t") == std::string::npos) return text;
  return fmt::format("\"{}\"", replace_all(std::move(text), "\"", "\"\""));
}

}  // namespace

CsvWriter::CsvWriter(const std::vector<std::string>& header) { add_row({header.begin(), header.end()}); }

void CsvWriter::add_row(const std::vector<Json>& cells) {
  for (std::size_t i = 0; i < cells.size(); ++i)
    text_.append(csv_cell(cells[i])).push_back(i + 1 < cells.size() ? ',' : '\n');
}

std::string CsvWriter::finish() && {
  if (std::any_of(text_.begin(), text_.end(), [](char c) { return (c & 0x80) != 0; })) text_.insert(0, "\xEF\xBB\xBF");
  return std::move(text_);
}

std::string ResultTable::to_csv() const {
  if (empty()) return "";
  CsvWriter csv(rows.items()[0].keys());
  for (const Json& row : rows.items()) csv.add_row(row.items());
  return std::move(csv).finish();
}

std::string ResultTable::to_text() const {
  if (empty()) return "";
  std::vector<std::vector<std::string>> lines{rows.items()[0].keys()};
  for (const Json& row : rows.items()) {
    lines.emplace_back();
    for (const Json& cell : row.items()) lines.back().push_back(replace_all(printable(readable(cell)), "\n", " "));
  }
  std::vector<std::size_t> widths(lines[0].size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], character_count(line[i]));
  }
  std::string text = printable(title + (caption.empty() ? "" : "\n" + caption)) + "\n";
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      text.append("  ").append(line[i]).append(widths[i] - character_count(line[i]), ' ');
    text.erase(text.find_last_not_of(' ') + 1).push_back('\n');
  }
  return text;
}

void ResultTable::add_own_columns(const std::vector<Json>& own) {
  NameIndex headings;
  for (const Json& values : own) {
    for (const std::string& key : values.keys()) headings.add(key);
  }
  if (headings.size() == 0) return;
  std::vector<Json> longer = rows.items();
  for (const std::string& heading : headings.names()) {
    bool clashes = false;
    for (std::size_t i = 0; i < longer.size(); ++i)
      clashes = clashes || (longer[i].find(heading) != nullptr && !(longer[i][heading] == own[i][heading]));
    for (std::size_t i = 0; i < longer.size(); ++i)
      longer[i].set(clashes ? "own_" + heading : heading, own[i][heading]);
  }
  rows = Json::array_of(longer);
}

ResultTable ResultTable::without(const std::vector<std::string>& columns) const {
  ResultTable narrowed{name, title, caption};
  if (empty()) return narrowed;
  const std::vector<std::string>& keys = rows.items()[0].keys();
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto filled = [i](const Json& row) { return !row.items()[i].is_null() && !(row.items()[i] == ""); };
    if (!contains(columns, keys[i]) && std::any_of(rows.items().begin(), rows.items().end(), filled)) kept.push_back(i);
  }
  for (const Json& row : rows.items()) {
    Json narrow = Json::object();
    for (const std::size_t i : kept) narrow.append(keys[i], row.items()[i]);
    narrowed.rows.push(std::move(narrow));
  }
  return narrowed;
}

}  // namespace limen
