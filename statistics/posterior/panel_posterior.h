#pragma once

#include "statistics/posterior/cell_posteriors.h"
#include "statistics/posterior/threshold_estimates.h"

namespace limen {

/// The posterior of some observers together, and of any weighted sum of their thresholds.
class PanelPosterior {
 public:
  using Weights = ThresholdEstimates::Weights;

  /// By CellAxis: how far a sum of thresholds moves with each cell's slope or rate.
  using Terms = std::array<std::vector<SharedParameter::Term>, kCellAxes>;

  /// One observer's weighted sum of thresholds.
  struct Sum {
    Interval interval;
    double probability;
    Normal measurement;
    Terms terms;
    /// The mode and the variance; and on curves, the part of that variance which comes from their prior.
    Normal own;
    double prior_variance;
  };

  /// `trials` and `curves` must outlive the posterior. `curves` may be null, and are for one observer.
  PanelPosterior(const ThresholdTrials& trials, Observers observers, const Priors& priors, const CurvePrior* curves);

  /// Nothing unless the observer has every threshold. A censored one leaves no value, and one end open.
  std::optional<Sum> sum_of(int observer, const Weights& weights) const;
  /// Its observers are numbered from the panel's first.
  Pooled combined(const Weights& weights) const;

  bool converged() const { return fit_.converged; }
  /// 1 where the threshold lies beyond the easiest level, -1 beyond the hardest, and otherwise 0.
  int censoring(int condition, int observer) const { return summaries_[cell_at(condition, observer)].censoring; }
  /// Nothing where there is no posterior.
  std::optional<PsychometricFunction> function(int condition, int observer) const;
  /// The mean of an observer's log slopes.
  double mean_log_slope(int observer) const;
  /// For each condition, what its trials say of the curve through it.
  std::vector<Site> sites_on_curves() const;

 private:
  struct Summary {
    double mode = kMissing;
    int censoring = 0;
    /// What it tells of the population.
    Normal measurement;
    /// A threshold is held back by the others. Its part in a mean moves this much further with a slope or a rate.
    double unshrinking = 1;
  };

  int cell_at(int condition, int observer) const { return condition * observers_.count + observer - observers_.first; }
  void summarise(const std::vector<CellAnswers>& by_observer, int condition);
  /// That of two thresholds of one observer, apart from what their slopes and rates share.
  double covariance(int observer, int first, int second) const;
  double covariance_with(int observer, int condition, const Weights& weights) const;
  Terms terms_of(int observer, const Weights& weights) const;
  /// What the sharing of slopes and rates adds to a variance.
  double shared_part(const Terms& terms) const;
  /// The mean covariance of two observers' errors, which their scatter cannot show.
  double shared_variance(std::vector<Sum> sums) const;

  Observers observers_;
  const std::vector<CellModel>& models_;
  double spread_scale_;
  const CurvePrior* curves_;
  CellPosteriors fit_;
  MultiNormal curve_posterior_;
  /// By cell.
  std::vector<Summary> summaries_;
};

}  // namespace limen
