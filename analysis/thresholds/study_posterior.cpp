#include "analysis/thresholds/study_posterior.h"

#include <algorithm>

#include "core/system/parallel.h"
#include "statistics/posterior/population.h"

namespace limen {
namespace {

ThresholdTrials threshold_trials(const Design& design, const Cells& cells, const ThresholdScale& scale,
                                 const ThresholdOptions& options) {
  const Family family = options.family_for(scale.has_negative_levels());
  ThresholdTrials trials{.span = scale.span_of(whole_range(cells.ranges).limits())};
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const double guess = design.guess_of(condition);
    const bool logarithmic = cells.ranges[condition].axis.is_logarithmic() && !scale.has_negative_levels();
    trials.models.push_back({scale, scale.span_of(cells.ranges[condition].limits()), family,
                             family == Family::kWeibull || logarithmic, options.f, options.lapse.value_or(kMissing),
                             guess > 0 ? guess : kMissing, cells.wrong_choices[condition]});
    std::vector<CellAnswers>& answers = trials.answers.emplace_back();
    for (const Cell& cell : cells.at[condition]) answers.push_back({cell.counts, cell.guessed});
  }
  return trials;
}

}  // namespace

StudyPosterior::StudyPosterior(const Design& design, const Cells& cells, int observers, const ThresholdOptions& options)
    : ThresholdEstimates(ThresholdScale(whole_range(cells.ranges).limits())),
      spread_scale_(options.priors.threshold_sd),
      trials_(threshold_trials(design, cells, scale(), options)),
      curves_(curves_of(design, whole_range(cells.ranges))),
      alone_(curves_ ? observers : 0) {
  if (!curves_ || (observers > 1 && !curves_->is_needed()))
    panel_ = std::make_unique<PanelPosterior>(trials_, Observers{0, observers}, options.priors, nullptr);
  parallel_for(count_of(alone_), [&](int observer) {
    alone_[observer] = std::make_unique<PanelPosterior>(trials_, Observers{observer, 1}, options.priors, curves_.get());
  });
}

Pooled StudyPosterior::combined(const Weights& weights) const {
  if (!panel_) return alone_.size() == 1 ? alone_.front()->combined(weights) : mean_of_curves(weights);
  Pooled pooled = panel_->combined(weights);
  for (std::size_t observer = 0; observer < alone_.size(); ++observer) {
    const Pooled own = alone_[observer]->combined(weights);
    pooled.by_observer[observer] = own.overall;
    pooled.probabilities[observer] = own.probability;
  }
  return pooled;
}

Pooled StudyPosterior::mean_of_curves(const Weights& weights) const {
  Pooled pooled{.observers = count_of(alone_)};
  std::vector<Normal> measurements;
  double shared_variance = 0;
  for (int observer = 0; observer < pooled.observers; ++observer) {
    const PanelPosterior::Sum sum = alone_[observer]->sum_of(observer, weights).value();
    pooled.by_observer.push_back(sum.interval);
    pooled.probabilities.push_back(sum.probability);
    pooled.censored += static_cast<int>(!present(sum.interval.value));
    measurements.push_back(sum.own);
    shared_variance += sum.prior_variance / pooled.observers;
  }
  if (pooled.censored < pooled.observers)
    add_population_mean(pooled, std::move(measurements), shared_variance, spread_scale_);
  return pooled;
}

bool StudyPosterior::converged() const {
  return (!panel_ || panel_->converged()) &&
         std::all_of(alone_.begin(), alone_.end(), [](const auto& own) { return own->converged(); });
}

}  // namespace limen
