#include "tests/support/tables.h"

#include "tables/table.h"

namespace limen::test {

Finished run_on_table(const std::string& command, std::string_view table, const std::string& options) {
  const Folder folder;
  return run_limen(words(fmt::format("{} {} {} --json", command, folder.put("table.csv", table), options)));
}

std::vector<double> rounded_column(const Json& rows, std::string_view column) {
  std::vector<double> values;
  for (const Json& row : rows.items()) values.push_back(std::round(1000 * row[column].number_or_missing()) / 1000);
  return values;
}

Json rows_in(const std::string& path) {
  const Table table = Table::read(path, {}, {.has_header = true});
  Json rows = Json::array();
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    Json cells = Json::object();
    for (std::size_t column = 0; column < table.column_count(); ++column) {
      const bool is_name =
          contains({"scene", "condition", "observer"}, table.heading(column)) || !table.is_number(row, column);
      cells.set(table.heading(column), is_name ? Json(table.text(row, column)) : Json(table.number(row, column)));
    }
    rows.push(std::move(cells));
  }
  return rows;
}

std::string workbook(const Folder& folder, const std::string& name, const std::string& code) {
  run_tool(
      {kPython, "-c",
       "import sys, openpyxl\nbook = openpyxl.Workbook()\nsheet = book.active\n" + code + "\nbook.save(sys.argv[1])",
       folder / name});
  return folder / name;
}

}  // namespace limen::test
