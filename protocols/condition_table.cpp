#include "protocols/condition_table.h"

#include <algorithm>

#include "core/encoding.h"
#include "core/files.h"
#include "core/limits.h"
#include "core/tables/table.h"
#include "core/text.h"

namespace limen {
namespace {

/// "1 -1 0", "1, -1, 0" or "[1, -1, 0]". Any other text is left for the parameter to refuse.
Json numbers_in(std::string_view cell) {
  const bool bracketed = cell.starts_with('[') && cell.ends_with(']');
  const std::string_view inside = bracketed ? cell.substr(1, cell.size() - 2) : cell;
  Json numbers = Json::array();
  // Without brackets, one comma may be a decimal one.
  const bool by_commas = std::count(inside.begin(), inside.end(), ',') > (bracketed ? 0 : 1);
  for (const std::string& item : by_commas ? split(inside, ',') : words(inside)) {
    const std::optional<double> number = parse_number(trim(item));
    if (!number) return cell;
    numbers.push(*number);
  }
  return numbers;
}

Json cell_value(const Table& table, std::size_t row, std::size_t column, const Parameter* parameter) {
  const std::string_view text = table.text(row, column);
  if (parameter == nullptr ? table.is_number(row, column) : parameter->is_numeric()) return table.number(row, column);
  if (parameter == nullptr) return text;
  if (parameter->type == Parameter::Type::kNumbers) return numbers_in(text);
  if (parameter->type == Parameter::Type::kBoolean) {
    if (contains({"true", "yes", "1"}, lowercase(text))) return true;
    if (contains({"false", "no", "0"}, lowercase(text))) return false;
  }
  for (const std::string& choice : parameter->choices) {
    if (lowercase(choice) == lowercase(text)) return choice;
  }
  return text;
}

}  // namespace

Json read_condition_table(const std::string& path, const Parameters& parameters) {
  // The names that users give to layers may have capitals and hyphens, which headings lose.
  std::vector<std::string> known = names_of(parameters);
  for (std::string& name : known) name = Table::canonical_name(name);
  const Table table(decode_text(read_file(path, limits::kJsonFileBytes), path), path, known);
  if (!table.has_header()) refuse_at(table.place(0), "a table of conditions needs a header of parameter names.");
  if (table.row_count() > limits::kConditions)
    refuse_at({path}, "{} conditions pass the limit of {}.", table.row_count(), limits::kConditions);
  std::vector<std::string> keys;
  for (const std::string& heading : table.header()) {
    const std::string name = Table::canonical_name(heading);
    table.column({name});  // Refuses a heading that stands twice.
    const auto found = std::find(known.begin(), known.end(), name);
    keys.push_back(found == known.end() ? name : parameters[found - known.begin()].name);
  }
  Json conditions = Json::array();
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    Json condition = Json::object();
    condition.set_line(table.place(row).line);
    for (std::size_t column = 0; column < keys.size(); ++column) {
      const bool is_name = keys[column] == "name" || keys[column] == "source";
      if (is_name ? table.text(row, column).empty() : Table::is_missing(table.text(row, column))) continue;
      Json value = cell_value(table, row, column, find_parameter(parameters, keys[column]));
      value.set_line(condition.line());
      condition.append(keys[column], std::move(value));
    }
    conditions.push(std::move(condition));
  }
  return conditions;
}

}  // namespace limen
