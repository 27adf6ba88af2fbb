#include "reports/writers/csv.h"

#include "core/formats/csv_writer.h"

namespace limen {

std::string table_csv(const FlatTable& table) {
  if (table.rows.empty()) return "";
  CsvWriter csv(table.keys());
  for (const std::vector<Json>& row : table.rows) csv.add_row(row);
  return std::move(csv).finish();
}

}  // namespace limen
