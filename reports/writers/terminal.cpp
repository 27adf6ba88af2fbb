#include "reports/writers/terminal.h"

#include <algorithm>

#include "core/text.h"
#include "reports/writers/flat_table.h"

namespace limen {

std::string table_text(const ResultTable& table, const std::string& study) {
  if (table.empty()) return "";
  FlatTable flat(table);
  flat.drop_empty_columns();
  flat.drop_columns_with(ResultColumn::Role::kDetail);
  std::vector<std::vector<std::string>> lines{flat.keys()};
  for (const std::vector<Json>& row : flat.rows) {
    lines.emplace_back();
    for (const Json& cell : row) lines.back().push_back(replace_all(printable(readable(cell)), "\n", " "));
  }
  std::vector<std::size_t> widths(lines[0].size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], character_count(line[i]));
  }
  const std::string title = table.title() + (study.empty() ? "" : ": " + study);
  std::string text = printable(title + (table.caption().empty() ? "" : "\n" + table.caption())) + "\n";
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      text.append("  ").append(line[i]).append(widths[i] - character_count(line[i]), ' ');
    text.erase(text.find_last_not_of(' ') + 1).push_back('\n');
  }
  return text;
}

std::string report_text(const Report& report, const std::vector<std::string>& table_names) {
  std::string text;
  for (const std::string& finding : report.findings()) text += printable(finding) + "\n\n";
  for (const Section& section : report.sections) {
    for (const ResultTable& table : section.tables) {
      if (!table.empty() && contains(table_names, table.name())) text += table_text(table, section.study) + "\n";
    }
  }
  return text;
}

}  // namespace limen
