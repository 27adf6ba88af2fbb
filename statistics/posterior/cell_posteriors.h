#pragma once

#include <optional>

#include "statistics/adaptive_grid.h"
#include "statistics/posterior/cell_likelihood.h"
#include "statistics/posterior/curve_prior.h"
#include "statistics/posterior/shared_parameter.h"

namespace limen {

/// One observer's answers in one condition.
struct CellAnswers {
  /// The counts, merged by level. There are none if the observer did not run the condition.
  std::vector<Count> counts;
  /// The answers that measure guessing, as CellModel::likelihood() takes them.
  Count guessed;
};

/// All the data that the posterior is computed from.
struct ThresholdTrials {
  /// The model of each condition.
  std::vector<CellModel> models;
  /// The answers, indexed by condition and then by observer.
  std::vector<std::vector<CellAnswers>> answers;
  /// The positions of the ends of a range that holds the levels of every condition.
  ThresholdScale::Span span;
};

/// The posterior of one observer in one condition, given the whole study.
struct CellPosterior {
  /// Distributions of the threshold's position on the scale.
  struct Threshold {
    Density posterior;
    /// The posterior without any information from the other thresholds. Its prior is flat over the range of levels.
    Density alone;
  };

  /// There is no threshold if the cell has no trials and no curve passes through the cell.
  std::optional<Threshold> threshold;
  /// The posterior moments of each parameter, indexed by CellAxis.
  std::array<double, kCellAxes> means{};
  std::array<double, kCellAxes> variances{};
  std::array<double, kCellAxes> covariances_with_threshold{};
  /// For each parameter, the site that approximates the likelihood of the cell's own trials.
  std::array<Site, kCellAxes> sites;
  /// The covariance of the threshold with its curve, divided by the curve's standard deviation.
  double curve_loading = 0;
  /// The site that the cell's trials put on the curve, if the threshold does not depart from the curve. Curves are
  /// drawn through these sites.
  Site site_on_curve;
};

/// The posteriors of all cells, which are numbered by condition and then by observer.
struct CellPosteriors {
  std::vector<CellPosterior> cells;
  /// The shared parameters, indexed by CellAxis. There is no entry for a fixed rate, or for thresholds on curves.
  std::array<std::optional<SharedParameter>, kCellAxes> shared;
  bool converged = false;

  /// The site of each cell on one axis.
  std::vector<Site> sites(int axis) const;
};

/// A range of a study's observers.
struct Observers {
  int first;
  int count;

  int end() const { return first + count; }
};

/// Computes the posterior of these observers by expectation propagation (Minka 2001). Each cell's likelihood is
/// integrated on a grid, under normal cavity distributions that summarise all the other cells, and this is repeated
/// until it converges. `curves` is null, or is the prior of a single observer.
CellPosteriors fit_cells(const ThresholdTrials& trials, Observers observers, const Priors& priors,
                         const CurvePrior* curves);

}  // namespace limen
