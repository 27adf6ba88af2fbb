#pragma once

#include "procedures/joint/curve_layout.h"
#include "procedures/joint/forms.h"
#include "procedures/quest_grid.h"
#include "procedures/threshold_procedure.h"
#include "statistics/normal.h"
#include "statistics/posterior/threshold_scale.h"
#include "statistics/psychometric/sigmoid.h"

namespace limen {

/// What a joint run has learnt of every condition's threshold. It only places trials: a report comes from the analysis,
/// which assumes less. A run depends on it to resume, so what it computes must not change.
class Belief {
 public:
  virtual ~Belief() = default;

  virtual void record(int condition, double level, bool correct) = 0;
  /// The best of the condition's levels, by its number in the recipe. It may bring the belief up to date.
  virtual QuestGrid::Offer offer(int condition) = 0;
  /// Of the thresholds' positions, at F = 0.5.
  virtual MultiNormal moments() const = 0;
};

/// Makes a belief that has seen no answers. Its tables are shared by all that it makes.
using BeliefMaker = std::function<std::unique_ptr<Belief>()>;

/// Thresholds that are alike, or with `layout` smooth, and slopes that are shared in part. `finest_sd` is the least sd
/// of a threshold that has to be resolved.
BeliefMaker normal_belief(const std::vector<TrackedCondition>& conditions, const ThresholdScale& scale,
                          const CurveLayout* layout, double finest_sd);

/// QUEST+ (Watson 2017) on a grid of the form's parameters, for each curve of `layout`.
BeliefMaker form_belief(const std::vector<TrackedCondition>& conditions, const CurveLayout& layout, const Form& form);

/// The proportions correct that a condition's settings assume far below and far above threshold.
QuestGrid::Asymptotes assumed_asymptotes(const TrackedCondition& condition);
LevelRange whole_range(const std::vector<TrackedCondition>& conditions);

}  // namespace limen
