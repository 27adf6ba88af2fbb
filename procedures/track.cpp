#include "procedures/track.h"

#include "procedures/adjustment.h"
#include "procedures/constant.h"
#include "procedures/joint.h"
#include "procedures/limits.h"
#include "procedures/pest.h"
#include "procedures/quest_plus.h"
#include "procedures/up_down.h"
#include "statistics/statistics.h"

namespace limen {

const std::vector<ProcedureKind>& procedure_kinds() {
  static const std::vector<ProcedureKind> kinds{
      pest_kind(), limits_kind(), up_down_kind(), quest_plus_kind(), joint_kind(), constant_kind(), adjustment_kind(),
  };
  return kinds;
}

int typical_trials(const TrackRecipe& recipe, const TrackContext& context) {
  if (recipe.fixed_length) return recipe.most_trials;
  const LevelRange& range = recipe.range;
  const double middle = (range.top() + range.bottom()) / 2;
  // A Weibull of slope 3.5 has a standard deviation of half an octave.
  const double spread = range.axis.is_logarithmic() ? std::abs(range.axis.position(std::numbers::sqrt2))
                                                    : (range.top() - range.bottom()) / 12;
  std::vector<double> lengths;
  for (int run = 0; run < 41; ++run) {
    Random random(0, "typical trials", run);
    const std::unique_ptr<Track> track = recipe.start(random);
    int trials = 0;
    for (; const std::optional<double> level = track->next_level(); ++trials) {
      const double seen = normal_cdf((range.axis.position(*level) - middle) / spread);
      track->record(random.chance(context.guess + (0.99 - context.guess) * seen));
    }
    lengths.push_back(trials);
  }
  return nearest_int(median(lengths));
}

}  // namespace limen
