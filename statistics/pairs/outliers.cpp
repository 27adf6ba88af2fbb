#include "statistics/pairs/outliers.h"

#include <algorithm>

#include "core/limits.h"
#include "core/system/parallel.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

double log10_probability_of(const PairCount& pair, const std::vector<double>& jod, ChoiceModel model) {
  const double lead = jod[pair.a] - jod[pair.b];
  const double log_binomial_coefficient =
      log_gamma(pair.trials() + 1) - log_gamma(pair.a_wins + 1) - log_gamma(pair.b_wins + 1);
  return (log_binomial_coefficient + pair.a_wins * log_probability_of_choice(model, lead).value +
          pair.b_wins * log_probability_of_choice(model, -lead).value) /
         std::numbers::ln10;
}

double mean_log10_likelihood(const std::vector<SceneChoices>& scenes, int observer, ScalingMethod method) {
  std::vector<double> log_likelihoods;
  for (const SceneChoices& scene : scenes) {
    PairTally own;
    for (const Comparison& comparison : scene.comparisons) {
      if (comparison.observer == observer) own.add(comparison.count);
    }
    if (own.pairs().empty() || scene.stimuli > limits::kScaledStimuli) continue;
    const std::optional<std::vector<double>> jod =
        fit_finite_jod(scene.pairs(observer), method, std::vector<double>(scene.stimuli));
    for (std::size_t i = 0; jod && i < own.pairs().size(); ++i)
      log_likelihoods.push_back(log10_probability_of(own.pairs()[i], *jod, method.model));
  }
  return mean(log_likelihoods);
}

/// A quantile by Hazen's definition, which MATLAB uses.
double quartile(const std::vector<double>& values, double proportion) {
  const double count = count_of(values);
  return quantile(values, std::clamp((count * proportion - 0.5) / (count - 1), 0.0, 1.0));
}

}  // namespace

std::vector<ObserverFit> fit_of_observers(const std::vector<SceneChoices>& scenes, int observers,
                                          ScalingMethod method) {
  constexpr std::size_t kFewestForQuartiles = 4;
  std::vector<ObserverFit> fits(observers);
  parallel_for(count_of(fits),
               [&](int i) { fits[i].mean_log10_likelihood = mean_log10_likelihood(scenes, i, method); });
  std::vector<double> values;
  for (const ObserverFit& fit : fits) {
    if (present(fit.mean_log10_likelihood)) values.push_back(fit.mean_log10_likelihood);
  }
  if (values.size() < kFewestForQuartiles) return fits;
  const double first = quartile(values, 0.25);
  const double range = quartile(values, 0.75) - first;
  for (ObserverFit& fit : fits) {
    const double below = first - fit.mean_log10_likelihood;
    if (present(below)) fit.distance = below > 1e-9 ? below / range : 0;
  }
  return fits;
}

}  // namespace limen
