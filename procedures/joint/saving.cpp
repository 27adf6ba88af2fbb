#include "procedures/joint/saving.h"

#include <algorithm>
#include <map>

#include "core/limits.h"
#include "statistics/posterior/threshold_scale.h"
#include "statistics/psychometric/sigmoid.h"

namespace limen {
namespace {

/// Simulated observers, and the tracks of each that stand for all of its repeats.
constexpr int kObservers = 15;
constexpr int kMostRepeats = 4;
/// A joint run takes about this many trials to open and find where the thresholds are, and then this many to find each.
/// After that it stays near this F.
constexpr double kStartTrials = 30;
constexpr double kSearchTrials = 10;
constexpr double kSettledF = 0.6;

/// A Weibull of slope 3.5, with lapses of 0.01.
struct UsualObserver {
  static constexpr double kSlope = 3.5;
  double guess;

  double z(double distance) const { return Sigmoid::inverse(Family::kWeibull, 0.5) + kSlope * distance; }
  double p_correct(double z) const { return std::lerp(guess, 0.99, Sigmoid::at(Family::kWeibull, z).f); }
  /// About the threshold's position, from one trial.
  double information(double z) const {
    const double gradient = (0.99 - guess) * kSlope * Sigmoid::at(Family::kWeibull, z).density;
    return square(gradient) / (p_correct(z) * (1 - p_correct(z)));
  }
};

/// The mean over observers of one over their information, with the threshold in mid-range.
double variance_of_tracks(const TrackRecipe& recipe, const UsualObserver& observer, int repeats) {
  const ThresholdScale scale(recipe.range.limits());
  const auto [bottom, top] = scale.span_of(recipe.range.limits());
  double variance = 0;
  for (int run = 0; run < kObservers; ++run) {
    Random random(0, "joint saving", run);
    double information = 0;
    for (int repeat = 0; repeat < std::min(repeats, kMostRepeats); ++repeat) {
      for (const auto track = recipe.start(random); const std::optional<double> level = track->next_level();) {
        const double z = observer.z(scale.position(*level) - (bottom + top) / 2);
        information += observer.information(z);
        track->record(random.chance(observer.p_correct(z)));
      }
    }
    variance += std::min(repeats, kMostRepeats) / (information * repeats * kObservers);
  }
  return variance;
}

}  // namespace

double joint_trials_for_same_precision(const std::vector<TrackedCondition>& conditions, int repeats) {
  if (count_of(conditions) > limits::kJointConditions) return kMissing;
  // How many of the results each threshold enters.
  std::vector<double> uses(conditions.size());
  for (const TrackedCondition& condition : conditions) {
    if (condition.baseline >= 0) ++uses[condition.baseline];
  }
  std::map<const TrackRecipe*, double> variances;
  double summed_variance = 0;
  double roots = 0;
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    const TrackedCondition& condition = conditions[i];
    const UsualObserver observer{std::max(condition.guess, 0.01)};
    if (!variances.contains(condition.recipe))
      variances[condition.recipe] = variance_of_tracks(*condition.recipe, observer, repeats);
    const double weight = std::max(1.0, uses[i] + (condition.baseline >= 0 ? 1 : 0));
    summed_variance += weight * variances[condition.recipe];
    roots += std::sqrt(weight / observer.information(Sigmoid::inverse(Family::kWeibull, kSettledF)));
  }
  // A sum of variances is least when each threshold's trials go as the square root of its weight in it.
  return summed_variance < count_of(conditions)
             ? square(roots) / summed_variance + kStartTrials + kSearchTrials * count_of(conditions)
             : kMissing;
}

}  // namespace limen
