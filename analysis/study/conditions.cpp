#include "analysis/study/conditions.h"

#include <algorithm>
#include <map>

#include "core/name_index.h"

namespace limen {
namespace {

/// Adds the keys in which the conditions' `sections` differ.
void add_factors(const std::vector<Json>& sections, const std::string& tracked, std::vector<Factor>& factors) {
  NameIndex keys;
  for (const Json& section : sections) {
    for (const std::string& key : section.keys()) keys.add(key);
  }
  for (const std::string& key : keys.names()) {
    const Json& first = *std::find_if(sections.begin(), sections.end(), [&](const Json& s) { return s.find(key); });
    const auto agrees = [&](const Json& section) { return agree_on(first, section, key); };
    if (key == tracked || std::all_of(sections.begin(), sections.end(), agrees)) continue;
    factors.push_back({key, {}});
    for (const Json& section : sections) factors.back().values.push_back(section[key]);
  }
}

}  // namespace

bool is_off(const Json& value) {
  return value.is_null() || value == 0 || value == false || value == "" || (value.is_array() && value.size() == 0);
}

bool is_neutral(std::string_view key, const Json& value) {
  const bool multiplies = key.ends_with("_factor") || key == "scale" || key == "noise_seed";
  return is_off(value) || value == "auto" || value == "4:4:4" || (key == "icc" && value == "ignore") ||
         (multiplies && value == 1);
}

bool agree_on(const Json& first, const Json& second, std::string_view key) {
  const Json* a = first.find(key);
  const Json* b = second.find(key);
  if (a != nullptr && b != nullptr) return *a == *b;
  // These only qualify other keys, which disagree themselves where they are set.
  return key == "scaler" || key == "ladder.higher_is" || (is_neutral(key, first[key]) && is_neutral(key, second[key]));
}

std::vector<Factor> factors_of(const Design& design) {
  std::vector<Factor> factors;
  const auto add = [&](auto section_of) {
    std::vector<Json> sections;
    sections.reserve(design.conditions.size());
    for (int i = 0; i < count_of(design.conditions); ++i) sections.push_back(section_of(i));
    add_factors(sections, design.tracked, factors);
  };
  add([&](int i) { return flattened(design.conditions[i].stimulus).set("standard", design.conditions[i].standard); });
  add([&](int i) { return flattened(design.task_of(i), "task."); });
  add([&](int i) { return flattened(design.procedure_of(i), "procedure."); });
  return factors;
}

ResultTable condition_table(const Design& design) {
  ResultTable table{"conditions", "Conditions", "The keys of the stimulus, task and procedure in which they differ."};
  const std::vector<Factor> factors = factors_of(design);
  for (std::size_t i = 0; i < design.conditions.size(); ++i) {
    Json row = Json::object({{"condition", design.conditions[i].name}});
    for (const Factor& factor : factors) row.set(factor.key, factor.values[i]);
    table.rows.push(std::move(row));
  }
  return table;
}

void add_condition_info(ResultTable& table, const Design& design) {
  std::map<std::string, const Json*> info;
  for (const ConditionRecord& condition : design.conditions) {
    if (condition.info.size() > 0) info[condition.name] = &condition.info;
  }
  if (info.empty()) return;
  std::vector<Json> own;
  for (const Json& row : table.rows.items()) {
    const Json& name = row[row.find("condition") != nullptr ? "condition" : "stimulus"];
    own.push_back(name.is_text() && info.contains(name.text()) ? *info[name.text()] : Json::object());
  }
  table.add_own_columns(own);
}

}  // namespace limen
