#include "reports/writers/flat_table.h"

#include <algorithm>

namespace limen {
namespace {

/// Removes each column for whose index `goes` is true.
void drop_columns(FlatTable& table, const std::function<bool(int)>& goes) {
  for (int i = count_of(table.columns) - 1; i >= 0; --i) {
    if (!goes(i)) continue;
    table.columns.erase(table.columns.begin() + i);
    for (std::vector<Json>& row : table.rows) row.erase(row.begin() + i);
  }
}

}  // namespace

Json field_json(const ResultValue& field) {
  if (const auto* number = field.get<double>()) return *number;
  if (const auto* text = field.get<std::string>()) return *text;
  if (const auto* truth = field.get<bool>()) return *truth;
  if (const auto* label = field.get<ConditionLabel>()) return label->name;
  if (const auto* setting = field.get<Json>()) return *setting;
  return {};
}

FlatTable::FlatTable(const ResultTable& table) : rows(table.size()) {
  NameIndex numbers;
  for (int i = 0; i < table.size(); ++i) {
    rows[i].resize(columns.size());
    for (const ResultTable::Cell& cell : table.cells(i)) {
      const ResultColumn& declared = table.columns()[cell.column];
      cell.value.for_each_field(declared, [&](const std::string& key, const ResultValue& field) {
        const int number = numbers.add(key);
        if (number == count_of(columns)) {
          columns.push_back({key, &declared});
          rows[i].emplace_back();
        }
        rows[i][number] = field_json(field);
      });
    }
  }
  for (std::vector<Json>& row : rows) row.resize(columns.size());
}

void FlatTable::drop_empty_columns() {
  drop_columns(*this, [&](int i) {
    return std::ranges::all_of(rows, [i](const std::vector<Json>& row) { return row[i].is_null() || row[i] == ""; });
  });
}

void FlatTable::drop_columns_with(ResultColumn::Role role) {
  drop_columns(*this, [&](int i) { return columns[i].declared->role == role; });
}

std::vector<std::string> FlatTable::keys() const {
  std::vector<std::string> all;
  all.reserve(columns.size());
  for (const Column& column : columns) all.push_back(column.key);
  return all;
}

}  // namespace limen
