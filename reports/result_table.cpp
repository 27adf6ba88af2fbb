#include "reports/result_table.h"

#include <algorithm>

namespace limen {

ResultRow ResultRow::set(const ResultColumn& column, ResultValue value) const {
  const int number = table_->keys_.add(column.key);
  if (number == count_of(table_->columns_)) table_->columns_.push_back(column);
  std::vector<ResultTable::Cell>& cells = table_->rows_[row_];
  if (const auto earlier = std::ranges::find(cells, number, &ResultTable::Cell::column); earlier != cells.end()) {
    earlier->value = std::move(value);
  } else {
    cells.push_back({number, std::move(value)});
  }
  return *this;
}

ResultTable::ResultTable(std::string name, std::string title, std::string caption)
    : name_(std::move(name)), title_(std::move(title)), caption_(std::move(caption)) {}

ResultRow ResultTable::add_row() {
  rows_.emplace_back().reserve(columns_.size());
  return row(size() - 1);
}

void ResultTable::add_own_columns(const std::vector<Json>& own, const Declare& declare) {
  NameIndex own_keys;
  for (const Json& values : own) {
    for (const std::string& key : values.keys()) own_keys.add(key);
  }
  if (own_keys.size() == 0) return;
  NameIndex taken;
  for (const std::vector<Cell>& cells : rows_) {
    for (const auto& [column, value] : cells)
      value.for_each_field(columns_[column], [&](const std::string& key, const ResultValue&) { taken.add(key); });
  }
  for (const std::string& key : own_keys.names()) {
    const bool is_taken = taken.find(key) >= 0;
    if (is_taken && !holds_other_values(key, own)) continue;
    const ResultColumn column = is_taken ? declare(key).renamed_as_own() : declare(key);
    taken.add(column.key);
    for (int i = 0; i < size(); ++i) row(i).set(column, own[i][key]);
  }
}

void ResultTable::append(const ResultTable& other, const std::vector<NamedResult>& tags) {
  for (int i = 0; i < other.size(); ++i) {
    const ResultRow added = add_row();
    for (const auto& [column, value] : other.rows_[i]) added.set(other.columns_[column], value);
    for (const auto& [column, value] : tags) {
      const ResultValue* own = other.find(i, column.key);
      if (own != nullptr && !own->is_same_field(value))
        added.set(other.columns_[other.keys_.find(column.key)].renamed_as_own(), *own);
    }
    for (const auto& [column, value] : tags) added.set(column, value);
  }
  // A tag's key means the tag, even if a researcher's column had that key first.
  for (const NamedResult& tag : tags) {
    if (const int number = keys_.find(tag.column.key); number >= 0) columns_[number] = tag.column;
  }
}

const ResultValue& ResultTable::at(int row, const ResultColumn& column) const {
  static const ResultValue missing;
  const ResultValue* value = find(row, column.key);
  return value == nullptr ? missing : *value;
}

const ResultColumn* ResultTable::column_with(ResultColumn::Role role) const {
  const auto found = std::ranges::find(columns_, role, &ResultColumn::role);
  return found == columns_.end() ? nullptr : &*found;
}

const ConditionLabel* ResultTable::condition(int row) const {
  const ResultColumn* column = column_with(ResultColumn::Role::kCondition);
  return column == nullptr ? nullptr : at(row, *column).get<ConditionLabel>();
}

const ResultValue* ResultTable::find(int row, std::string_view key) const {
  const auto found = std::ranges::find(rows_[row], keys_.find(key), &Cell::column);
  return found == rows_[row].end() ? nullptr : &found->value;
}

bool ResultTable::holds_other_values(const std::string& key, const std::vector<Json>& own) const {
  for (int i = 0; i < size(); ++i) {
    ResultValue held;
    for (const auto& [column, value] : rows_[i]) {
      value.for_each_field(columns_[column], [&](const std::string& field_key, const ResultValue& field) {
        if (field_key == key) held = field;
      });
    }
    if (!held.is_same_field(own[i][key])) return true;
  }
  return false;
}

}  // namespace limen
