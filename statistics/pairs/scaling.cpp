#include "statistics/pairs/scaling.h"

#include <algorithm>
#include <bit>

#include "core/random.h"
#include "core/system/parallel.h"
#include "statistics/pairs/pair_graph.h"

namespace limen {

SceneScale::SceneScale(const SceneChoices& scene, const ScalingOptions& options)
    : options_(options),
      pairs_(scene.pairs()),
      is_unbounded_(count_groups(strongly_connected_groups(pairs_, scene.stimuli)) > 1) {
  jod_ = fit_jod(pairs_, options.method, std::vector<double>(scene.stimuli)).value();
  model_covariance_ = ChoiceLikelihood{pairs_, options.method.model}.covariance(jod_);
  resampled_covariance_.resize(model_covariance_.size());
  resample(scene);
}

void SceneScale::resample(const SceneChoices& scene) {
  std::map<int, PairTally> tallies;
  for (const Comparison& comparison : scene.comparisons) tallies[comparison.observer].add(comparison.count);
  observers_ = count_of(tallies);
  if (observers_ < 2) return;
  t95_ = t95(observers_ - 1);
  PairTally places;
  for (const PairCount& pair : pairs_) places.add(pair);
  std::vector<std::vector<std::pair<int, PairCount>>> by_observer;
  for (const auto& [observer, tally] : tallies) {
    by_observer.emplace_back();
    for (const PairCount& pair : tally.pairs()) by_observer.back().emplace_back(places.add(pair), pair);
  }

  resampled_.resize(options_.resamples);
  parallel_for(options_.resamples, [&](int sample) {
    Random random(options_.seed, "resampled observers", sample);
    std::vector<PairCount> pairs(pairs_.size());
    for (int drawn = 0; drawn < observers_; ++drawn) {
      for (const auto& [place, own] : by_observer[random.below(observers_)])
        pairs[place] = {own.a, own.b, pairs[place].a_wins + own.a_wins, pairs[place].b_wins + own.b_wins};
    }
    std::erase_if(pairs, [](const PairCount& pair) { return pair.trials() == 0; });
    // Leaving out a resample that is unanimous would make the intervals too narrow.
    resampled_[sample] = fit_finite_jod(pairs, options_.method, jod_).value_or(std::vector<double>());
  });
  std::erase_if(resampled_, [](const std::vector<double>& scores) { return scores.empty(); });
  if (resamples() < std::max(2, options_.resamples / 2)) return resampled_.clear();

  const std::size_t count = jod_.size();
  std::vector<double> centre(count);
  for (const std::vector<double>& scores : resampled_) {
    for (std::size_t i = 0; i < count; ++i) centre[i] += scores[i] / resamples();
  }
  // A resample of n observers scatters less than a new panel would, by (n - 1) / n in variance.
  const double widening = std::sqrt(observers_ / (observers_ - 1.0));
  for (std::vector<double>& scores : resampled_) {
    for (std::size_t i = 0; i < count; ++i) scores[i] = widening * (scores[i] - centre[i]);
    for (std::size_t i = 0; i < count; ++i) {
      const double weight = scores[i] / (resamples() - 1);
      for (std::size_t j = 0; j < count; ++j) resampled_covariance_[i * count + j] += weight * scores[j];
    }
  }
}

SceneScale::Spread SceneScale::spread_of(double resampled_variance, double model_variance) const {
  const Spread of_model{std::sqrt(model_variance), 0, kZ95};
  if (resampled_.empty()) return of_model;
  const Spread of_observers{std::sqrt(resampled_variance), observers_ - 1, t95_};
  // Observers who all agree give the same scores in every resample, however few they are.
  const bool agree = is_unbounded_ || resampled_variance < model_variance / 10;
  return agree && of_model.half_width() > of_observers.half_width() ? of_model : of_observers;
}

SceneScale::Spread SceneScale::spread_of_difference(int a, int b) const {
  const int count = count_of(jod_);
  return spread_of(variance_of_difference(resampled_covariance_, count, a, b),
                   variance_of_difference(model_covariance_, count, a, b));
}

Interval SceneScale::score(int stimulus) const {
  const int place = stimulus * (count_of(jod_) + 1);
  return spread_of(resampled_covariance_[place], model_covariance_[place]).around(jod_[stimulus]);
}

Interval SceneScale::difference(int a, int b) const { return spread_of_difference(a, b).around(jod_[a] - jod_[b]); }

double SceneScale::p_value(int a, int b) const {
  const Spread spread = spread_of_difference(a, b);
  const double ratio = -std::abs(jod_[a] - jod_[b]) / spread.standard_error;
  return 2 * (spread.degrees_of_freedom > 0 ? t_cdf(ratio, spread.degrees_of_freedom) : normal_cdf(ratio));
}

std::vector<std::vector<double>> SceneScale::draws(int count) const {
  const int stimuli = count_of(jod_);
  double resampled_variance = 0;
  double model_variance = 0;
  for (int i = 0; i < stimuli; ++i) {
    resampled_variance += resampled_covariance_[i * (stimuli + 1)];
    model_variance += model_covariance_[i * (stimuli + 1)];
  }
  const bool by_observers = spread_of(resampled_variance, model_variance).degrees_of_freedom > 0;
  const ChoiceLikelihood likelihood{pairs_, options_.method.model};
  std::vector<std::vector<double>> all(count, jod_);
  for (int draw = 0; draw < count; ++draw) {
    if (by_observers) {
      for (int i = 0; i < stimuli; ++i) all[draw][i] += t95_ / kZ95 * resampled_[draw % resamples()][i];
      continue;
    }
    // Each pair gets noise whose variance is the pair's information. The scores then have exactly the model's
    // covariance.
    Random random(options_.seed ^ std::bit_cast<std::uint64_t>(jod_[0]), "drawn scores", draw);
    std::vector<double> gradient(stimuli);
    for (const PairCount& pair : pairs_) {
      const double noise = random.normal() * std::sqrt(likelihood.curvature(pair, jod_));
      gradient[pair.a] += noise;
      gradient[pair.b] -= noise;
    }
    for (int i = 0; i < stimuli; ++i) {
      for (int j = 0; j < stimuli; ++j) all[draw][i] += model_covariance_[i * stimuli + j] * gradient[j];
    }
  }
  return all;
}

double SceneScale::deviance() const {
  std::vector<double> gradient;
  double saturated = 0;
  for (const PairCount& pair : pairs_) {
    for (const double wins : {pair.a_wins, pair.b_wins})
      saturated += wins > 0 ? wins * std::log(wins / pair.trials()) : 0;
  }
  return 2 * (saturated - ChoiceLikelihood{pairs_, options_.method.model}.log_likelihood(jod_, gradient));
}

}  // namespace limen
