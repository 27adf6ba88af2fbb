#pragma once

#include "statistics/normal.h"

namespace limen {

/// The prior of a parameter that has a value for each observer in each condition:
///
///     value = study's term + observer's term + condition's term + residual
///
/// Each term is normal. The standard deviation of the conditions' terms is unknown, and has a half-normal prior.
struct SharingPrior {
  Normal study;
  double observer_sd = 0;
  /// The scale of the half-normal prior on the standard deviation between conditions.
  double condition_sd = 0;
  /// The residual is the sum of two parts. The standard deviation of the first is `residual_share` times the standard
  /// deviation between conditions, and that of the second is `residual_sd`.
  double residual_share = 0;
  double residual_sd = 0;
};

/// The posterior of a parameter that has a SharingPrior, given a site for each cell. Cells are numbered by condition
/// and then by observer.
class SharedParameter {
 public:
  SharedParameter(const SharingPrior& prior, int conditions, int observers, std::vector<Site> sites);

  /// The cavity distribution of a cell's value: its posterior given the prior and all the other cells.
  Normal cavity(int cell) const;

  struct Term {
    int cell;
    double weight;
  };
  /// The variance that the covariances between cells add to a weighted sum of the cells' values.
  double covariance_of(const std::vector<Term>& terms) const;

 private:
  /// The posterior for one value of the standard deviation between conditions. The cells form a table with no more rows
  /// than columns. The columns' terms are integrated out one by one, which leaves a small linear system for the rows'
  /// terms.
  struct Solution {
    double residual_variance;
    MultiNormal rows;
    /// The variance of each column's term, given the rows' terms.
    std::vector<double> column_variances;
    /// For each cell, the precision of its site after the residual is integrated out, and its marginal posterior.
    std::vector<double> precisions;
    std::vector<Normal> marginals;
  };

  int cell_at(int row, int column) const { return by_observer_ ? column * rows_ + row : row * columns_ + column; }
  /// Adds the Solution for this standard deviation between conditions, and returns its log evidence.
  double solve(const SharingPrior& prior, double condition_sd);
  double variance_of(const Solution& solution, const std::vector<Term>& terms) const;

  /// Whether the rows are observers. If not, they are conditions.
  bool by_observer_;
  int rows_;
  int columns_;
  /// The prior's mean, which is subtracted from all values.
  double centre_;
  std::vector<Site> sites_;
  std::vector<Solution> solutions_;
  std::vector<double> log_weights_;
  std::vector<double> weights_;
};

}  // namespace limen
