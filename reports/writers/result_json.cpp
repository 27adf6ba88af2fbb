#include "reports/writers/result_json.h"

#include "reports/writers/flat_table.h"

namespace limen {

Json table_json(const ResultTable& table) {
  FlatTable flat(table);
  Json rows = Json::array();
  for (std::vector<Json>& cells : flat.rows) {
    Json row = Json::object();
    for (std::size_t i = 0; i < cells.size(); ++i) row.append(flat.columns[i].key, std::move(cells[i]));
    rows.push(std::move(row));
  }
  return rows;
}

Json report_json(const Report& report) {
  Json json = Json::object();
  Json captions = Json::object();
  for (const ResultTable& table : report.tables()) {
    json.set(table.name(), table_json(table));
    captions.set(table.name(), table.caption());
  }
  return std::move(json.set("captions", std::move(captions))
                       .set("findings", Json::array_of(report.findings()))
                       .set("warnings", Json::array_of(report.warnings))
                       .set("notes", Json::array_of(report.notes)));
}

}  // namespace limen
