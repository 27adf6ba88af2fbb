#include "analysis/study/analysis_kind.h"

#include <algorithm>

namespace limen {

std::vector<Effect> effects_against_best(const Design& design, const std::vector<double>& truths, double sign) {
  std::vector<Effect> effects;
  const int count = count_of(design.conditions);
  for (int i = 0; i < count; ++i) {
    const auto same_source = [&](const ConditionRecord& c) { return c.source == design.conditions[i].source; };
    const bool alone = std::count_if(design.conditions.begin(), design.conditions.end(), same_source) == 1;
    int best = -1;
    for (int j = 0; j < count; ++j) {
      if ((alone || same_source(design.conditions[j])) && (best < 0 || sign * truths[j] > sign * truths[best]))
        best = j;
    }
    if (best != i) effects.push_back({i, best});
  }
  return effects;
}

std::vector<Effect> effects_against_baselines(const Design& design) {
  const bool has_baselines = std::any_of(design.conditions.begin(), design.conditions.end(),
                                         [](const auto& c) { return !c.baseline.empty(); });
  std::vector<Effect> effects;
  for (int i = 0; i < count_of(design.conditions); ++i) {
    const int against = has_baselines ? design.find_condition(design.conditions[i].baseline) : 0;
    if (against >= 0 && against != i) effects.push_back({i, against});
  }
  return effects;
}

}  // namespace limen
