#pragma once

#include "statistics/normal.h"

namespace limen {

/// The prior of a parameter that has a value for each observer in each condition:
///
///     value = the study's + the observer's + the condition's + the rest
///
/// Each term is normal. The sd of the conditions' terms is not known, and has a half-normal prior of its own.
struct SharingPrior {
  Normal study;
  double observer_sd = 0;
  /// The scale of that half-normal.
  double condition_sd = 0;
  /// The rest has two parts: one whose sd is this share of the conditions', and one with this sd.
  double rest_share = 0;
  double rest_sd = 0;
};

/// The posterior of such a parameter, given a site for each cell. Cells are numbered by condition, then by observer.
class SharedParameter {
 public:
  SharedParameter(const SharingPrior& prior, int conditions, int observers, std::vector<Site> sites);

  /// What the prior and all the other cells say of this one's value.
  Normal cavity(int cell) const;

  struct Term {
    int cell;
    double weight;
  };
  /// What the cells' covariances add to the variance of a weighted sum of their values.
  double covariance_of(const std::vector<Term>& terms) const;

 private:
  /// The posterior for one sd of the conditions. The cells form a table with as few rows as may be. The columns' terms
  /// are integrated out one by one, which leaves a small system for the rows'.
  struct Solution {
    double rest_variance;
    MultiNormal rows;
    /// By column: the variance of its term given the rows'.
    std::vector<double> column_variances;
    /// By cell: the precision of its site once the rest is integrated out, and its posterior.
    std::vector<double> precisions;
    std::vector<Normal> marginals;
  };

  int cell_at(int row, int column) const { return by_observer_ ? column * rows_ + row : row * columns_ + column; }
  /// Returns the log evidence.
  double solve(const SharingPrior& prior, double condition_sd);
  double variance_of(const Solution& solution, const std::vector<Term>& terms) const;

  /// The rows are observers; otherwise conditions.
  bool by_observer_;
  int rows_;
  int columns_;
  /// Values are counted from the prior's mean.
  double centre_;
  std::vector<Site> sites_;
  std::vector<Solution> solutions_;
  std::vector<double> log_weights_;
  std::vector<double> weights_;
};

}  // namespace limen
