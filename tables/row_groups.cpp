#include "tables/row_groups.h"

#include <algorithm>
#include <map>

#include "core/limits.h"
#include "core/name_index.h"
#include "core/numbers.h"
#include "core/text.h"

namespace limen {
namespace {

std::vector<bool> rows_with_value(const Table& table, std::size_t column, const std::string& value) {
  std::vector<bool> matches(table.row_count());
  for (std::size_t row = 0; row < table.row_count(); ++row) matches[row] = same_value(value, table.text(row, column));
  if (std::find(matches.begin(), matches.end(), true) != matches.end()) return matches;
  NameIndex values;
  for (std::size_t row = 0; row < table.row_count() && values.size() < 40; ++row) values.add(table.text(row, column));
  refuse_at({table.file()}, "--where: no row has \"{}\" in {}, which has: {}.", value, table.label(column),
            shortened(join(values.names(), ", "), 400));
}

}  // namespace

Table rows_where(const Table& table, const TableOptions& options, std::vector<std::string>& notes) {
  notes.insert(notes.end(), table.notes().begin(), table.notes().end());
  if (options.where.empty()) return table;
  std::vector<bool> excluded(table.row_count());
  std::map<std::size_t, std::vector<bool>> wanted;
  for (const TableOptions::Filter& filter : options.where) {
    const std::size_t column = table.column_headed(filter.heading, "--where");
    const std::vector<bool> matches = rows_with_value(table, column, filter.value);
    std::vector<bool>& marks = filter.excludes ? excluded : wanted.try_emplace(column, table.row_count()).first->second;
    for (std::size_t row = 0; row < table.row_count(); ++row) marks[row] = marks[row] || matches[row];
  }
  std::vector<std::uint32_t> kept;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const auto is_wanted = [&](const auto& column) -> bool { return column.second[row]; };
    if (!excluded[row] && std::all_of(wanted.begin(), wanted.end(), is_wanted)) kept.push_back(row);
  }
  if (kept.empty()) refuse_at({table.file()}, "--where: no row meets all of these conditions.");
  notes.push_back(
      fmt::format("{}: --where kept {} of {}.", table.file(), kept.size(), counted(table.row_count(), "row")));
  return table.with_rows(std::move(kept));
}

std::string_view required_name(const Table& table, std::size_t row, std::size_t column) {
  const std::string_view name = table.text(row, column);
  if (name.empty()) refuse_at(table.place(row, column), "this name is missing. Fill in every row.");
  return name;
}

std::vector<RowGroup> groups_by(const Table& table, const TableOptions& options) {
  if (options.by.empty()) return {{Json::object(), table}};
  std::vector<std::vector<std::uint32_t>> members;
  const std::vector<int> keys = row_keys(table, grouping_columns(table, options));
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (keys[row] == count_of(members)) members.emplace_back();
    if (members.size() > limits::kConditions)
      refuse_at({table.file()}, "--by makes more than the limit of {} groups.", limits::kConditions);
    members[keys[row]].push_back(row);
  }
  std::vector<RowGroup> groups;
  for (std::vector<std::uint32_t>& rows : members) {
    Json tags = tags_of(table, rows[0], options);
    groups.push_back({std::move(tags), table.with_rows(std::move(rows))});
  }
  return groups;
}

std::vector<std::size_t> grouping_columns(const Table& table, const TableOptions& options) {
  std::vector<std::size_t> columns;
  columns.reserve(options.by.size());
  for (const std::string& heading : options.by) columns.push_back(table.column_headed(heading, "--by"));
  return columns;
}

Json tags_of(const Table& table, std::size_t row, const TableOptions& options) {
  Json tags = Json::object();
  for (const std::string& heading : options.by)
    tags.set(heading, table.text(row, table.column_headed(heading, "--by")));
  return tags;
}

std::string describe_tags(const Json& tags) {
  std::vector<std::string> parts;
  for (const std::string& key : tags.keys()) parts.push_back(key + " = " + tags[key].text());
  return join(parts, ", ");
}

std::vector<int> row_keys(const Table& table, const std::vector<std::size_t>& columns) {
  NameIndex combinations;
  std::vector<int> keys(table.row_count());
  std::string joined;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    joined.clear();
    for (const std::size_t column : columns) joined.append(table.text(row, column)).push_back('\0');
    keys[row] = combinations.add(joined);
  }
  return keys;
}

bool follows_keys(const Table& table, std::size_t column, const std::vector<int>& keys) {
  std::vector<std::size_t> first_rows;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    if (keys[row] < 0) continue;
    if (keys[row] >= count_of(first_rows)) first_rows.resize(keys[row] + 1, SIZE_MAX);
    std::size_t& first = first_rows[keys[row]];
    first = std::min(first, row);
    if (table.text(row, column) != table.text(first, column)) return false;
  }
  return true;
}

std::size_t distinct_values(const Table& table, std::size_t column, std::size_t enough) {
  NameIndex values;
  for (std::size_t row = 0; row < table.row_count() && values.names().size() < enough; ++row) {
    if (!is_missing_number(table.text(row, column))) values.add(table.text(row, column));
  }
  return values.names().size();
}

}  // namespace limen
