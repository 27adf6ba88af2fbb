#include "core/formats/csv_writer.h"

#include <fmt/format.h>

#include <algorithm>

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

}  // namespace limen
