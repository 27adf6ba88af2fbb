#include "protocols/condition_table.h"

#include <algorithm>

#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"
#include "protocols/sections.h"
#include "stimuli/stimulus.h"
#include "tables/roles.h"
#include "tables/row_groups.h"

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

/// Whether a heading is probably meant as this key: misspelt, with another unit, or without its unit or its part.
bool resembles(const std::string& name, const std::string& key) {
  const std::string last = key.substr(key.rfind('.') + 1);
  const std::size_t slips = name.size() <= 5 ? 1 : std::max<std::size_t>(2, name.size() / 4);
  if (name.size() > 2 && std::min(edit_distance(name, key), edit_distance(name, last)) <= slips) return true;
  if (name.size() == key.size() && std::is_permutation(name.begin(), name.end(), key.begin())) return true;
  if (last.starts_with(name + "_") || squeezed_name(name) == squeezed_name(key)) return true;
  const std::size_t unit = name.rfind('_');
  const bool has_unit = unit != std::string::npos && contains({"deg", "px", "s", "ms", "hz", "cpd", "db", "cm",
                                                               "arcmin", "percent", "pct", "frames", "rad"},
                                                              name.substr(unit + 1));
  return has_unit && (last == name.substr(0, unit) || last.starts_with(name.substr(0, unit + 1)));
}

void require_not_a_key(const Table& table, std::size_t column, const std::vector<std::string>& keys) {
  const std::string name = canonical_name(table.heading(column)).substr(0, 100);
  const auto refuse_column = [&](const std::string& advice) {
    refuse_at(table.header_place(), "unknown key \"{}\".{} If this column is your own, head it \"info.{}\".", name,
              advice, shortened(table.heading(column), 100));
  };
  std::vector<std::string> alike = keys;
  std::erase_if(alike, [&](const std::string& key) { return !resembles(name, key); });
  const auto nearest = std::min_element(alike.begin(), alike.end(), [&](const std::string& a, const std::string& b) {
    return edit_distance(name, a) < edit_distance(name, b);
  });
  if (nearest != alike.end()) refuse_column(fmt::format(" Did you mean \"{}\"?", *nearest));
  const auto declares = [&](const Parameters& parameters) { return find_parameter(parameters, name) != nullptr; };
  if (declares(general_parameters()) || declares(viewing_parameters())) refuse_column(" It holds for the whole run.");
  for (const StimulusKind& kind : stimulus_kinds()) {
    if (declares(kind.parameters)) refuse_column(fmt::format(" It belongs to the stimulus type \"{}\".", kind.name));
  }
  if (name == "type" || contains(name.substr(0, name.size() - 1), ".")) refuse_column(suggestion(name, keys));
}

struct ConditionColumn {
  /// Null for a column of the researcher's own, and for one that is left out.
  const Parameter* parameter = nullptr;
  /// A key, or the heading of a column of the researcher's own. Empty for one that is left out.
  std::string name;
  bool is_own = false;
};

ConditionColumn column_role(const Table& table, std::size_t column, const Parameters& parameters,
                            const std::vector<std::string>& known) {
  const std::string_view heading = table.heading(column);
  const std::string name = canonical_name(heading);
  if (name.empty()) {
    // pandas and R number the rows in a first column with no heading.
    if (distinct_values(table, column, 1) == 0 || (column == 0 && contains({"0", "1"}, table.text(0, 0)))) return {};
    refuse_at(table.header_place(), "column {} has values and no heading.", column + 1);
  }
  table.column({name});  // Refuses a heading that stands twice.
  if (name.starts_with("info.")) return {nullptr, std::string(heading.substr(heading.find('.') + 1)), true};
  if (name == "info") return {nullptr, std::string(heading), true};
  if (const auto found = std::find(known.begin(), known.end(), name); found != known.end())
    return {&parameters[found - known.begin()], parameters[found - known.begin()].name};
  // Dotted keys reach into an object, and whoever reads that checks them.
  for (const std::string& key : known) {
    if (name.starts_with(key + ".")) return {nullptr, name};
  }
  require_not_a_key(table, column, known);
  return {nullptr, std::string(heading), true};
}

Json condition_in(const Table& table, std::size_t row, const std::vector<ConditionColumn>& columns) {
  Json condition = Json::object();
  condition.set_line(table.place(row).line);
  Json info = Json::object();
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const auto& [parameter, name, is_own] = columns[column];
    if (is_own) info.set(name, table.own_value(row, column));
    const std::string_view cell = table.text(row, column);
    if (is_own || name.empty() || (name == "name" || name == "source" ? cell.empty() : is_missing_cell(cell))) continue;
    Json value = cell_value(table, row, column, parameter);
    value.set_line(condition.line());
    condition.append(name, std::move(value));
  }
  if (info.size() > 0) condition.append("info", std::move(info));
  return condition;
}

}  // namespace

Json read_condition_table(const std::string& path, const std::string& sheet, const Parameters& parameters,
                          std::vector<std::string>& notes) {
  // The names that users give to layers may have capitals and hyphens, which headings lose.
  std::vector<std::string> known = names_of(parameters);
  for (std::string& name : known) name = canonical_name(name);
  const Table table(read_file(path, limits::kJsonFileBytes), path, known,
                    {.sheet = {sheet, "\"conditions_sheet\""}, .has_header = true});
  if (std::all_of(table.header().begin(), table.header().end(), loose_number))
    refuse_at(table.header_place(), "a table of conditions needs a header of parameter names.");
  if (table.row_count() > limits::kConditions)
    refuse_at({path}, "{} conditions pass the limit of {}.", table.row_count(), limits::kConditions);
  std::vector<ConditionColumn> columns;
  std::vector<std::size_t> own;
  for (std::size_t column = 0; column < table.column_count(); ++column) {
    if (columns.emplace_back(column_role(table, column, parameters, known)).is_own) own.push_back(column);
  }
  notes.insert(notes.end(), table.notes().begin(), table.notes().end());
  if (!own.empty()) {
    notes.push_back(fmt::format("{}: these columns set nothing, and are carried into the results: {}.",
                                file_name_of(path), list_of_columns(table, own)));
  }
  if (const std::size_t last = table.row_count() - 1; contains({"total", "sum"}, lowercase(table.text(last, 0)))) {
    notes.push_back(fmt::format("{}: the last row, \"{}\", looks like a sum, and is read as a condition.",
                                file_name_of(path), table.text(last, 0)));
  }
  Json conditions = Json::array();
  for (std::size_t row = 0; row < table.row_count(); ++row) conditions.push(condition_in(table, row, columns));
  return conditions;
}

}  // namespace limen
