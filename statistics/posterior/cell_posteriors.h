#pragma once

#include <optional>

#include "statistics/adaptive_grid.h"
#include "statistics/posterior/cell_likelihood.h"
#include "statistics/posterior/curve_prior.h"
#include "statistics/posterior/shared_parameter.h"

namespace limen {

/// One observer's answers in one condition.
struct CellAnswers {
  /// Merged by level. Empty where the observer did not run the condition.
  std::vector<Count> counts;
  /// The answers that measure guessing, as CellModel::likelihood() takes them.
  Count guessed;
};

/// All that the posterior is computed from.
struct ThresholdTrials {
  /// By condition.
  std::vector<CellModel> models;
  /// By condition, then by observer.
  std::vector<std::vector<CellAnswers>> answers;
  /// The positions of the ends of a range that holds the levels of every condition.
  ThresholdScale::Span span;
};

/// What is known of one observer in one condition, from the whole study.
struct CellPosterior {
  /// Of the threshold's position.
  struct Threshold {
    Density posterior;
    /// The same if the other thresholds said nothing of it. Its prior is then flat over the range of levels.
    Density alone;
  };

  /// Nothing where the cell has no trials and no curve passes through it.
  std::optional<Threshold> threshold;
  /// By CellAxis.
  std::array<double, kCellAxes> means{};
  std::array<double, kCellAxes> variances{};
  std::array<double, kCellAxes> covariances_with_threshold{};
  /// What the cell's own trials say of each.
  std::array<Site, kCellAxes> sites;
  /// The threshold's covariance with its curve, over the curve's sd.
  double curve_loading = 0;
  /// What its trials say of the curve if it does not depart from that. Curves are drawn through these.
  Site site_on_curve;
};

/// Cells are numbered by condition, then by observer.
struct CellPosteriors {
  std::vector<CellPosterior> cells;
  /// By CellAxis. There is none for a rate that is fixed, nor for thresholds on curves.
  std::array<std::optional<SharedParameter>, kCellAxes> shared;
  bool converged = false;

  /// By cell.
  std::vector<Site> sites(int axis) const;
};

/// Some of a study's observers.
struct Observers {
  int first;
  int count;

  int end() const { return first + count; }
};

/// The posterior of these observers, by expectation propagation (Minka 2001). Each cell's likelihood is summed on
/// a grid, under normal priors that stand for what all the other cells say, and this is repeated until nothing moves.
/// `curves` are null or for one observer.
CellPosteriors fit_cells(const ThresholdTrials& trials, Observers observers, const Priors& priors,
                         const CurvePrior* curves);

}  // namespace limen
