#include "analysis/kinds.h"

#include <algorithm>

#include "analysis/flicker.h"
#include "analysis/matches/matches.h"
#include "analysis/method_traits.h"
#include "analysis/pairs/pair_study.h"
#include "analysis/ratings/rating_report.h"
#include "analysis/series.h"
#include "analysis/settings.h"
#include "analysis/thresholds/thresholds.h"
#include "core/error.h"

namespace limen {

const std::vector<AnalysisKind>& analysis_kinds() {
  static const std::vector<AnalysisKind> kinds{
      thresholds_analysis(), series_analysis(), matches_analysis(), settings_analysis(),
      scores_analysis(),     pairs_analysis(),  flicker_analysis(),
  };
  return kinds;
}

const AnalysisKind& analysis_of(const Design& design) {
  const std::string name = traits_of(design, 0).analysis;
  for (int i = 1; i < count_of(design.conditions); ++i) {
    const ConditionRecord& condition = design.conditions[i];
    if (condition.task == design.conditions[0].task && condition.procedure == design.conditions[0].procedure) continue;
    if (const std::string own = traits_of(design, i).analysis; own != name) {
      refuse("the condition \"{}\" gives {}, and \"{}\" gives {}. One study cannot hold both.",
             design.conditions[0].name, name, condition.name, own);
    }
  }
  for (const AnalysisKind& kind : analysis_kinds()) {
    if (kind.name == name) return kind;
  }
  fail("no analysis is named \"{}\"", name);
}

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
