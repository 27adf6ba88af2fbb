#include "analysis/thresholds/additivity.h"

#include <algorithm>
#include <array>

#include "analysis/study/conditions.h"
#include "reports/report.h"

namespace limen {
namespace {

constexpr std::string_view kContrastKey = ".contrast";

/// The maskers that are in one condition and not in another.
std::vector<std::string> added_maskers(const std::vector<Factor>& factors, int condition, int baseline) {
  std::vector<std::string> maskers;
  for (const Factor& factor : factors) {
    if (factor.key.ends_with(kContrastKey) && !is_off(factor.values[condition]) && is_off(factor.values[baseline]))
      maskers.push_back(factor.key.substr(0, factor.key.size() - kContrastKey.size()));
  }
  return maskers;
}

/// The condition that is `both` without one masker, or -1. Procedures may differ, to suit each condition.
int without_masker(const std::vector<Factor>& factors, int both, const std::string& masker) {
  const std::string prefix = masker + ".";
  const std::string contrast = masker + std::string(kContrastKey);
  for (int i = 0; i < count_of(factors.front().values); ++i) {
    const auto fits = [&](const Factor& factor) {
      if (factor.key == contrast) return is_off(factor.values[i]);
      return factor.key.starts_with(prefix) || factor.key.starts_with("procedure.") ||
             factor.values[i] == factor.values[both];
    };
    if (std::all_of(factors.begin(), factors.end(), fits)) return i;
  }
  return -1;
}

/// `parts` are the conditions with both maskers, with each alone, and with neither.
void add_excess_columns(const ThresholdEstimates& estimates, const std::array<int, 4>& parts, ResultRow row) {
  const ThresholdScale& scale = estimates.scale();
  const double none = scale.contrast(0);
  std::array<double, 3> effects{};
  // The excess is close to a weighted sum of the positions, whose weights are its derivatives.
  ThresholdEstimates::Weights weights{{parts[3], 0}};
  for (int i = 0; i < 3; ++i) {
    effects[i] = estimates.contrast(parts[i], parts[3]).overall.value;
    const double derivative = (i == 0 ? 1 : -1) * scale.direction() * (scale.is_signed() ? scale.unit() : effects[i]);
    weights.push_back({parts[i], derivative});
    weights[0].weight -= derivative;
  }
  const double predicted = effects[1] + effects[2] - none;
  Interval excess;
  if (present(effects[0] - predicted)) {
    std::erase_if(weights, [](const auto& term) { return term.weight == 0; });
    const Interval sum = estimates.combined(weights).overall;
    excess = sum.mapped([&](double value) { return value - sum.value + effects[0] - predicted; });
  }
  row.set({"observed", "Observed", "", "The effect of the two maskers together."}, effects[0])
      .set({"predicted", "Predicted", "", "The effect that the two maskers would have if their own effects added."},
           predicted)
      .set({"excess", "Excess", "", "The observed effect minus the predicted one."}, excess)
      .set({"consistent_with_sum", "Consistent with sum", "", "Whether the interval of the excess contains 0."},
           ResultValue::when(excess.bounded(), excess.covers(0)));
}

}  // namespace

ResultTable additivity_table(const Design& design, const ThresholdEstimates& estimates) {
  ResultTable table{"additivity", "Additivity: two maskers together, against the sum of the two",
                    std::string(estimates.scale().is_signed()
                                    ? "predicted is the sum of the two maskers' differences from the baseline. "
                                    : "predicted is 1 + (one masker's elevation - 1) + (the other's elevation - 1). ") +
                        "excess is observed less predicted, with its 95% interval: 0 if the effects add."};
  const std::vector<Factor> factors = factors_of(design);
  for (int both = 0; both < count_of(design.conditions); ++both) {
    const int baseline = design.find_condition(design.conditions[both].baseline);
    if (baseline < 0) continue;
    const std::vector<std::string> maskers = added_maskers(factors, both, baseline);
    if (maskers.size() != 2) continue;
    const std::array parts{both, without_masker(factors, both, maskers[1]), without_masker(factors, both, maskers[0]),
                           baseline};
    if (*std::min_element(parts.begin(), parts.end()) < 0) continue;
    const ResultRow row = table.add_row().set(kConditionColumn, design.conditions[both].label());
    for (const int masker : {0, 1}) {
      row.set(ResultColumn::setting(maskers[masker] + "_alone", "", "The condition that has only this masker."),
              design.conditions[parts[1 + masker]].label());
    }
    add_excess_columns(estimates, parts, row);
  }
  return table;
}

}  // namespace limen
