#include "analysis/posterior/study_posterior.h"

#include <algorithm>

#include "analysis/posterior/population.h"
#include "core/parallel.h"

namespace limen {
namespace {

std::vector<CellModel> cell_models(const Design& design, const Cells& cells, const ThresholdScale& scale,
                                   const ThresholdOptions& options) {
  const Family family = options.family_for(scale.has_negative_levels());
  std::vector<CellModel> models;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const double guess = design.guess_of(condition);
    const bool logarithmic = cells.ranges[condition].axis.is_logarithmic() && !scale.has_negative_levels();
    models.push_back({scale, family, family == Family::kWeibull || logarithmic, options.f,
                      options.lapse.value_or(kMissing), guess > 0 ? guess : kMissing, cells.wrong_choices[condition]});
  }
  return models;
}

}  // namespace

StudyPosterior::StudyPosterior(const Design& design, const Cells& cells, int observers, const ThresholdOptions& options)
    : ThresholdEstimates(ThresholdScale(cells.ranges)),
      spread_scale_(options.priors.threshold_sd),
      models_(cell_models(design, cells, scale(), options)),
      curves_(curves_of(design, whole_range(cells.ranges))),
      alone_(curves_ ? observers : 0) {
  if (!curves_ || (observers > 1 && !curves_->is_needed()))
    panel_ = std::make_unique<PanelPosterior>(cells, Observers{0, observers}, models_, options.priors, nullptr);
  parallel_for(count_of(alone_), [&](int observer) {
    alone_[observer] =
        std::make_unique<PanelPosterior>(cells, Observers{observer, 1}, models_, options.priors, curves_.get());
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
