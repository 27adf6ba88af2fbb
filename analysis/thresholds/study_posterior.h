#pragma once

#include "analysis/thresholds/curves.h"
#include "analysis/tracks/cells.h"
#include "statistics/posterior/panel_posterior.h"
#include "statistics/posterior/threshold_estimates.h"

namespace limen {

/// The Bayesian model of a threshold study, given the trials of its first `observers`. docs/thresholds.md states it.
///
/// Where the procedure ties thresholds to curves, each observer's come from their own curves. Means over several
/// observers use none if they can do without: smoothing errs the same way for everyone, so it would not average out.
class StudyPosterior final : public ThresholdEstimates {
 public:
  StudyPosterior(const Design& design, const Cells& cells, int observers, const ThresholdOptions& options);

  Pooled combined(const Weights& weights) const override;

  const CellModel& model(int condition) const { return trials_.models[condition]; }
  /// The curves that tie the thresholds together, or null if there are none.
  const Curves* curves() const { return curves_.get(); }
  /// The posterior that gives an observer's own results.
  const PanelPosterior& of(int observer) const { return *(curves_ ? alone_[observer] : panel_); }
  bool converged() const;

 private:
  /// A mean over observers, whose interval allows for the error that the curves' prior makes in every observer.
  Pooled mean_of_curves(const Weights& weights) const;

  double spread_scale_;
  ThresholdTrials trials_;
  std::unique_ptr<Curves> curves_;
  std::unique_ptr<PanelPosterior> panel_;
  /// Each observer's own posterior, where there are curves.
  std::vector<std::unique_ptr<PanelPosterior>> alone_;
};

}  // namespace limen
