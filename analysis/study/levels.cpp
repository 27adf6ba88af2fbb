#include "analysis/study/levels.h"

#include <algorithm>

#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

std::string scale_of(const Design& design, int condition) {
  const Json& scale = design.procedure_of(condition)["scale"];
  return scale.is_text() ? scale.text() : "linear";
}

}  // namespace

std::string level_label(const Design& design) {
  const auto has_standard = [](const ConditionRecord& condition) { return present(condition.standard); };
  const bool is_difference =
      design.guess > 0 && std::any_of(design.conditions.begin(), design.conditions.end(), has_standard);
  const std::string name = design.tracked + (is_difference ? " difference" : "");
  return design.unit.empty() || design.unit == design.tracked ? name : fmt::format("{} ({})", name, design.unit);
}

std::string level_unit(const Design& design) {
  return contains(design.unit, "contrast") || design.unit == "proportion" ? "" : design.unit;
}

ResultColumn level_column(const Design& design, std::string_view key, std::string_view heading,
                          std::string_view definition) {
  return {key, heading, design.unit.empty() ? key_words(design.tracked) : design.unit, definition};
}

bool all_logarithmic(const Design& design) {
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    if (scale_of(design, condition) == "linear") return false;
  }
  return true;
}

std::vector<LevelRange> level_ranges(const Study& study) {
  const Design& design = study.design;
  NameIndex procedures;
  std::vector<int> procedure_numbers;
  std::vector<std::pair<double, double>> spans;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const Json& own = design.conditions[condition].procedure;
    procedure_numbers.push_back(procedures.add(own.is_null() ? "" : own.dump()));
    if (procedure_numbers.back() < count_of(spans)) continue;
    const Json& procedure = design.procedure_of(condition);
    const bool limited = procedure["min_level"].is_number() && procedure["max_level"].is_number();
    spans.emplace_back(limited ? procedure["min_level"].number() : kInfinity,
                       limited ? procedure["max_level"].number() : -kInfinity);
  }
  const NameIndex conditions = study.conditions();
  for (const Journal* journal : study.journals) {
    for (const TrialRecord& trial : journal->trials) {
      auto& [low, high] = spans[spans.size() == 1 ? 0 : procedure_numbers[conditions.find(trial.condition)]];
      low = std::min(low, trial.level);
      high = std::max(high, trial.level);
    }
  }
  std::vector<LevelRange> ranges;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const auto [low, high] = spans[procedure_numbers[condition]];
    ranges.push_back({{low > 0 ? scale_of(design, condition) : "linear", design.higher_is_easier}, low, high});
  }
  return ranges;
}

std::string distance_unit(const Design& design, int condition, const LevelAxis& axis) {
  if (!axis.is_logarithmic()) return design.unit.empty() ? design.tracked : design.unit;
  const std::string scale = scale_of(design, condition);
  return scale == "db" ? "dB" : scale + " units";
}

}  // namespace limen
