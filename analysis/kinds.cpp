#include "analysis/kinds.h"

#include "analysis/adjustment/settings.h"
#include "analysis/flicker/flicker.h"
#include "analysis/matches/matches.h"
#include "analysis/pairs/pair_study.h"
#include "analysis/ratings/rating_report.h"
#include "analysis/study/method_traits.h"
#include "analysis/thresholds/series.h"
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

}  // namespace limen
