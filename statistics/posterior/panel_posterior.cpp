#include "statistics/posterior/panel_posterior.h"

#include <algorithm>

#include "core/system/parallel.h"
#include "statistics/posterior/population.h"

namespace limen {
namespace {

/// The covariances are approximate, so they are not allowed to take away all of a variance.
constexpr double kLeastVarianceShare = 0.05;

}  // namespace

PanelPosterior::PanelPosterior(const ThresholdTrials& trials, Observers observers, const Priors& priors,
                               const CurvePrior* curves)
    : observers_(observers),
      models_(trials.models),
      spread_scale_(priors.threshold_sd),
      curves_(curves),
      fit_(fit_cells(trials, observers, priors, curves)),
      curve_posterior_(curves != nullptr ? curves->posterior(fit_.sites(kThresholdAxis)) : MultiNormal()),
      summaries_(fit_.cells.size()) {
  parallel_for(count_of(models_), [&](int condition) { summarise(trials.answers[condition], condition); });
}

void PanelPosterior::summarise(const std::vector<CellAnswers>& by_observer, int condition) {
  const auto [bottom, top] = models_[condition].span;
  std::vector<int> measured;
  std::vector<const Density*> densities;
  for (int observer = observers_.first; observer < observers_.end(); ++observer) {
    const int cell = cell_at(condition, observer);
    const std::optional<CellPosterior::Threshold>& threshold = fit_.cells[cell].threshold;
    if (!threshold) continue;
    Summary& summary = summaries_[cell];
    summary.mode = threshold->posterior.mode();
    summary.censoring = static_cast<int>(summary.mode > top) - static_cast<int>(summary.mode < bottom);
    if (curves_ == nullptr) {
      // If the answers bound this threshold on one side only, it stays censored, whatever the other thresholds suggest.
      const double alone = threshold->alone.mode();
      const int side = censoring_side(by_observer[observer].counts);
      summary.censoring = side != 0 ? side : static_cast<int>(alone > top) - static_cast<int>(alone < bottom);
    }
    measured.push_back(cell);
    densities.push_back(&threshold->alone);
  }
  const std::vector<Normal> measurements = as_measurements(densities, spread_scale_);
  double precision = 0;
  for (const Normal& measurement : measurements) precision += 1 / measurement.variance / count_of(measurements);
  for (std::size_t i = 0; i < measured.size(); ++i) {
    summaries_[measured[i]].measurement = measurements[i];
    summaries_[measured[i]].unshrinking = 1 / (precision * fit_.cells[measured[i]].variances[kThresholdAxis]);
  }
}

double PanelPosterior::covariance(int observer, int first, int second) const {
  const CellPosterior& cell = fit_.cells[cell_at(first, observer)];
  if (first == second) return cell.variances[kThresholdAxis];
  if (curves_ == nullptr) return 0;
  const double correlation = curve_posterior_.covariance(first, second) /
                             (curve_posterior_.marginal(first).sd() * curve_posterior_.marginal(second).sd());
  return correlation * cell.curve_loading * fit_.cells[cell_at(second, observer)].curve_loading;
}

double PanelPosterior::covariance_with(int observer, int condition, const Weights& weights) const {
  double sum = 0;
  for (const auto [other, weight] : weights) sum += weight * covariance(observer, condition, other);
  return sum;
}

PanelPosterior::Terms PanelPosterior::terms_of(int observer, const Weights& weights) const {
  // On a curve, every condition's trials bear on every threshold.
  std::vector<int> conditions(curves_ != nullptr ? models_.size() : weights.size());
  for (int i = 0; i < count_of(conditions); ++i) conditions[i] = curves_ != nullptr ? i : weights[i].condition;
  Terms terms;
  for (const int condition : conditions) {
    const CellPosterior& cell = fit_.cells[cell_at(condition, observer)];
    const double with_sum = covariance_with(observer, condition, weights);
    for (const int axis : kSharedAxes) {
      if (cell.variances[axis] == 0) continue;
      const double regression = cell.covariances_with_threshold[axis] / cell.variances[axis];
      terms[axis].push_back({cell_at(condition, observer), regression * with_sum / cell.variances[kThresholdAxis]});
    }
  }
  return terms;
}

double PanelPosterior::shared_part(const Terms& terms) const {
  double part = 0;
  for (const int axis : kSharedAxes) {
    if (const auto& shared = fit_.shared[axis]) part += shared->covariance_of(terms[axis]);
  }
  return part;
}

std::optional<PanelPosterior::Sum> PanelPosterior::sum_of(int observer, const Weights& weights) const {
  std::vector<Density> parts;
  Normal measurement{0, 0};
  double mode = 0;
  double if_independent = 0;
  double variance = 0;
  for (const auto [condition, weight] : weights) {
    const Summary& summary = summaries_[cell_at(condition, observer)];
    const std::optional<CellPosterior::Threshold>& threshold = fit_.cells[cell_at(condition, observer)].threshold;
    if (!threshold) return std::nullopt;
    parts.push_back(
        (summary.censoring != 0 && curves_ == nullptr ? threshold->alone : threshold->posterior).mapped(weight));
    mode += weight * summary.mode;
    measurement.mean += weight * summary.measurement.mean;
    measurement.variance += square(weight) * summary.measurement.variance;
    if_independent += square(weight) * covariance(observer, condition, condition);
    variance += weight * covariance_with(observer, condition, weights);
  }
  Terms terms = terms_of(observer, weights);
  const double share = std::max(variance + shared_part(terms), kLeastVarianceShare * variance) / if_independent;
  // The sum has the shape that it would have if the thresholds were independent, scaled to its actual variance.
  for (std::size_t i = 1; i < parts.size(); ++i) parts[0] = parts[0].plus(parts[i]);
  const bool censored =
      std::any_of(weights.begin(), weights.end(), [&](const auto& w) { return censoring(w.condition, observer) != 0; });
  const Density density = censored ? parts[0] : parts[0].stretched(std::sqrt(share));
  Interval interval = density.interval_about(censored ? density.quantile(0.5) : mode);
  for (const auto [condition, weight] : weights) {
    const double side = weight * censoring(condition, observer);
    if (side > 0) interval = {kMissing, interval.low, kInfinity};
    if (side < 0) interval = {kMissing, -kInfinity, interval.high};
  }
  measurement.variance *= share;
  double prior_variance = curves_ != nullptr ? variance : 0;
  for (int condition = 0; curves_ != nullptr && condition < count_of(models_); ++condition) {
    prior_variance -= square(covariance_with(observer, condition, weights)) *
                      fit_.cells[cell_at(condition, observer)].sites[kThresholdAxis].precision;
  }
  const bool known = present(interval.low) || present(interval.high);
  return Sum{.interval = known ? interval : Interval(),
             .probability = known ? 1 - density.below(0) : kMissing,
             .measurement = measurement,
             .terms = std::move(terms),
             .own = {mode, share * if_independent},
             .prior_variance = std::max(0.0, prior_variance)};
}

double PanelPosterior::shared_variance(std::vector<Sum> sums) const {
  Terms all;
  double own_parts = 0;
  for (Sum& sum : sums) {
    for (const int axis : kSharedAxes) {
      for (SharedParameter::Term& term : sum.terms[axis]) term.weight *= summaries_[term.cell].unshrinking;
      all[axis].insert(all[axis].end(), sum.terms[axis].begin(), sum.terms[axis].end());
    }
    own_parts += shared_part(sum.terms);
  }
  return std::max(0.0, (shared_part(all) - own_parts) / (count_of(sums) * (count_of(sums) - 1.0)));
}

Pooled PanelPosterior::combined(const Weights& weights) const {
  Pooled pooled{.by_observer = std::vector<Interval>(observers_.count),
                .probabilities = std::vector(observers_.count, kMissing)};
  std::vector<Sum> sums;
  for (int i = 0; i < observers_.count; ++i) {
    std::optional<Sum> sum = sum_of(observers_.first + i, weights);
    if (!sum) continue;
    pooled.by_observer[i] = sum->interval;
    pooled.probabilities[i] = sum->probability;
    pooled.censored += static_cast<int>(!present(sum->interval.value));
    sums.push_back(std::move(*sum));
  }
  pooled.observers = count_of(sums);
  if (pooled.observers == 1) {
    pooled.overall = pooled.within = sums[0].interval;
    pooled.probability = sums[0].probability;
  } else if (pooled.observers > pooled.censored) {
    std::vector<Normal> measurements;
    measurements.reserve(sums.size());
    for (const Sum& sum : sums) measurements.push_back(sum.measurement);
    add_population_mean(pooled, std::move(measurements), shared_variance(sums), spread_scale_);
  }
  return pooled;
}

std::optional<PsychometricFunction> PanelPosterior::function(int condition, int observer) const {
  const int cell = cell_at(condition, observer);
  if (!fit_.cells[cell].threshold) return std::nullopt;
  std::array<double, kCellAxes> values = fit_.cells[cell].means;
  values[kThresholdAxis] = summaries_[cell].mode;
  return models_[condition].function_at(values);
}

double PanelPosterior::mean_log_slope(int observer) const {
  MixtureMoments slopes;
  for (int condition = 0; condition < count_of(models_); ++condition) {
    const CellPosterior& cell = fit_.cells[cell_at(condition, observer)];
    slopes.add(cell.threshold ? 1 : 0, cell.means[kSlopeAxis]);
  }
  return slopes.weight() > 0 ? slopes.normal().mean : kMissing;
}

std::vector<Site> PanelPosterior::sites_on_curves() const {
  std::vector<Site> sites;
  sites.reserve(fit_.cells.size());
  for (const CellPosterior& cell : fit_.cells) sites.push_back(cell.site_on_curve);
  return sites;
}

}  // namespace limen
