#include "analysis/study/conditions.h"

#include <algorithm>
#include <map>

#include "analysis/study/levels.h"
#include "core/name_index.h"
#include "procedures/track.h"
#include "reports/labels.h"
#include "stimuli/stimulus.h"
#include "tasks/task.h"

namespace limen {
namespace {

constexpr std::string_view kStandardKey = "standard";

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

template <typename Entry>
const Parameter* parameter_of(const std::vector<Entry>& kinds, const Json& type, std::string_view key) {
  for (const Entry& kind : kinds) {
    if (type == kind.name) return find_parameter(kind.parameters, key);
  }
  return nullptr;
}

/// The declaration of a factor's key. It is null for a key inside a layer, or of a kind that this build lacks.
const Parameter* parameter_of(const Design& design, const std::string& key) {
  const std::string rest = key.substr(key.find('.') + 1);
  if (key.starts_with("task.")) return parameter_of(task_kinds(), design.task["type"], rest);
  if (!key.starts_with("procedure.")) return parameter_of(stimulus_kinds(), design.stimulus_type, key);
  return design.has_levels() ? parameter_of(procedure_kinds(), design.procedure["type"], rest)
                             : parameter_of(rating_kinds(), design.procedure["type"], rest);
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
  // The scaler and the ladder's direction only qualify other keys, which disagree themselves where they are set.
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
  add([&](int i) { return flattened(design.conditions[i].stimulus).set(kStandardKey, design.conditions[i].standard); });
  add([&](int i) { return flattened(design.task_of(i), "task."); });
  add([&](int i) { return flattened(design.procedure_of(i), "procedure."); });
  return factors;
}

ResultColumn factor_column(const Design& design, const std::string& key) {
  if (key == kStandardKey) {
    const ResultColumn standard = standard_column(design);
    return {standard.key, standard.heading_with_unit(), "", standard.definition, ResultColumn::Role::kSetting};
  }
  if (const Parameter* parameter = parameter_of(design, key))
    return ResultColumn::setting(key, parameter->unit, parameter->help);
  return ResultColumn::setting(key, key_unit(key), fmt::format("The protocol's setting {}.", key));
}

ResultColumn standard_column(const Design& design) {
  return level_column(design, kStandardKey, "Standard", "The tracked parameter's value in the standard.");
}

ResultTable condition_table(const Design& design) {
  ResultTable table("conditions", "Conditions", "The keys of the stimulus, task and procedure in which they differ.");
  for (const ConditionRecord& condition : design.conditions) table.add_row().set(kConditionColumn, condition.label());
  for (const Factor& factor : factors_of(design)) {
    const ResultColumn column = factor_column(design, factor.key);
    for (int i = 0; i < table.size(); ++i) table.row(i).set(column, factor.values[i]);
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
  for (int row = 0; row < table.size(); ++row) {
    const ConditionLabel* condition = table.condition(row);
    own.push_back(condition != nullptr && info.contains(condition->name) ? *info[condition->name] : Json::object());
  }
  table.add_own_columns(own, info_column);
}

}  // namespace limen
