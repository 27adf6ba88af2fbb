#pragma once

#include "statistics/posterior/cell_posteriors.h"
#include "statistics/posterior/threshold_estimates.h"

namespace limen {

/// The joint posterior of a panel of observers, and the posterior of any weighted sum of their thresholds.
class PanelPosterior {
 public:
  using Weights = ThresholdEstimates::Weights;

  /// For each CellAxis, the regression coefficients of a sum of thresholds on each cell's slope or rate.
  using Terms = std::array<std::vector<SharedParameter::Term>, kCellAxes>;

  /// One observer's weighted sum of thresholds.
  struct Sum {
    Interval interval;
    double probability;
    Normal measurement;
    Terms terms;
    /// `own` holds the mode and the variance of the sum. With curves, `prior_variance` is the part of that variance
    /// that comes from the curves' prior.
    Normal own;
    double prior_variance;
  };

  /// `trials` and `curves` must outlive the posterior. `curves` is null, or is the prior of a single observer.
  PanelPosterior(const ThresholdTrials& trials, Observers observers, const Priors& priors, const CurvePrior* curves);

  /// Returns nothing unless the observer has every threshold in the sum. If a threshold is censored, the interval has
  /// no value and one open end.
  std::optional<Sum> sum_of(int observer, const Weights& weights) const;
  /// The weighted sum for each observer and for the population. The result numbers observers from the panel's first.
  Pooled combined(const Weights& weights) const;

  bool converged() const { return fit_.converged; }
  /// Returns 1 if the threshold lies beyond the easiest level, -1 if it lies beyond the hardest, and otherwise 0.
  int censoring(int condition, int observer) const { return summaries_[cell_at(condition, observer)].censoring; }
  /// The fitted psychometric function, or nothing if the cell has no posterior.
  std::optional<PsychometricFunction> function(int condition, int observer) const;
  /// The mean of an observer's log slopes.
  double mean_log_slope(int observer) const;
  /// For each condition, the site that its trials put on the curve.
  std::vector<Site> sites_on_curves() const;

 private:
  struct Summary {
    double mode = kMissing;
    int censoring = 0;
    /// The threshold as a normal measurement, for estimating the population.
    Normal measurement;
    /// A threshold is shrunk toward the other thresholds. Its contribution to a mean moves further with a slope or a
    /// rate, by this factor.
    double unshrinking = 1;
  };

  int cell_at(int condition, int observer) const { return condition * observers_.count + observer - observers_.first; }
  void summarise(const std::vector<CellAnswers>& by_observer, int condition);
  /// The covariance of two thresholds of one observer, without the part that comes from shared slopes and rates.
  double covariance(int observer, int first, int second) const;
  double covariance_with(int observer, int condition, const Weights& weights) const;
  Terms terms_of(int observer, const Weights& weights) const;
  /// The variance that the shared slopes and rates add to a sum.
  double shared_part(const Terms& terms) const;
  /// The mean covariance between the errors of two observers, which the scatter between observers cannot show.
  double shared_variance(std::vector<Sum> sums) const;

  Observers observers_;
  const std::vector<CellModel>& models_;
  double spread_scale_;
  const CurvePrior* curves_;
  CellPosteriors fit_;
  MultiNormal curve_posterior_;
  /// A summary for each cell.
  std::vector<Summary> summaries_;
};

}  // namespace limen
