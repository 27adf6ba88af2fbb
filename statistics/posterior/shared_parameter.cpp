#include "statistics/posterior/shared_parameter.h"

#include <algorithm>
#include <map>

namespace limen {
namespace {

/// The half-normal prior is integrated at the midpoints of this many steps, out to 3.5 times its scale. The steps get
/// wider away from 0.
constexpr int kSdSteps = 8;
constexpr double kSdReach = 3.5;
/// This variance takes the place of 0, so that the prior's covariance matrix has an inverse.
constexpr double kLeastVariance = 1e-6;

double quadratic_form(const MultiNormal& normal, const std::vector<double>& weights) {
  double sum = 0;
  for (int i = 0; i < normal.size(); ++i) {
    for (int j = 0; j < normal.size(); ++j) sum += weights[i] * weights[j] * normal.covariance(i, j);
  }
  return sum;
}

}  // namespace

SharedParameter::SharedParameter(const SharingPrior& prior, int conditions, int observers, std::vector<Site> sites)
    : by_observer_(observers <= conditions),
      rows_(std::min(observers, conditions)),
      columns_(std::max(observers, conditions)),
      centre_(prior.study.mean),
      sites_(std::move(sites)) {
  for (Site& site : sites_) site.shift -= site.precision * centre_;
  for (int step = 0; step < (prior.condition_sd > 0 ? kSdSteps : 1); ++step) {
    const double root = (step + 0.5) / kSdSteps;
    const double scales = kSdReach * square(root);
    log_weights_.push_back(std::log(root) - square(scales) / 2 + solve(prior, scales * prior.condition_sd));
  }
  weights_ = weights_from_logs(log_weights_);
}

double SharedParameter::solve(const SharingPrior& prior, double condition_sd) {
  const double row_variance = square(by_observer_ ? prior.observer_sd : condition_sd) + kLeastVariance;
  const Normal column_prior{0, square(by_observer_ ? condition_sd : prior.observer_sd)};
  const Normal residual{0, square(prior.residual_share * condition_sd) + square(prior.residual_sd)};
  Solution& solution = solutions_.emplace_back(Solution{residual.variance, MultiNormal(rows_)});
  solution.precisions.resize(sites_.size());
  solution.marginals.resize(sites_.size());

  // Until it is inverted, `rows` holds the precision matrix of the rows' terms, each of which includes the study's
  // term.
  MultiNormal& rows = solution.rows;
  const double common_variance = row_variance + rows_ * prior.study.variance;
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < rows_; ++j)
      rows.covariance(i, j) = ((i == j ? 1 : 0) - prior.study.variance / common_variance) / row_variance;
  }
  double log_evidence = -((rows_ - 1) * std::log(row_variance) + std::log(common_variance)) / 2;
  std::vector<double> shifts(rows_);
  std::vector<double> own(rows_);
  std::vector<Normal> columns;
  for (int column = 0; column < columns_; ++column) {
    Site whole;
    for (int row = 0; row < rows_; ++row) {
      const Site& site = sites_[cell_at(row, column)];
      const Site softened = site * (1 / (1 + site.precision * residual.variance));
      log_evidence += residual.log_evidence(site);
      own[row] = solution.precisions[cell_at(row, column)] = softened.precision;
      rows.covariance(row, row) += softened.precision;
      shifts[row] += softened.shift;
      whole = whole + softened;
    }
    log_evidence += column_prior.log_evidence(whole);
    const Normal& term = columns.emplace_back(column_prior.times(whole));
    solution.column_variances.push_back(term.variance);
    for (int i = 0; i < rows_; ++i) {
      shifts[i] -= term.mean * own[i];
      for (int j = 0; j < rows_; ++j) rows.covariance(i, j) -= term.variance * own[i] * own[j];
    }
  }
  log_evidence -= invert_positive_definite(rows.covariances, rows_) / 2;
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < rows_; ++j) rows.mean[i] += rows.covariance(i, j) * shifts[j];
    log_evidence += shifts[i] * rows.mean[i] / 2;
  }

  for (int column = 0; column < columns_; ++column) {
    // The column's term is its own mean less `own` times the rows' terms, plus its own noise.
    Normal term = columns[column];
    for (int row = 0; row < rows_; ++row) {
      own[row] = term.variance * solution.precisions[cell_at(row, column)];
      term.mean -= own[row] * rows.mean[row];
    }
    term.variance += quadratic_form(rows, own);
    for (int row = 0; row < rows_; ++row) {
      double variance = term.variance + rows.covariance(row, row);
      for (int j = 0; j < rows_; ++j) variance -= 2 * rows.covariance(row, j) * own[j];
      const Site& site = sites_[cell_at(row, column)];
      Normal value = Normal{rows.mean[row] + term.mean, residual.variance}.times(site);
      value.variance += variance / square(1 + site.precision * residual.variance);
      solution.marginals[cell_at(row, column)] = value;
    }
  }
  return log_evidence;
}

Normal SharedParameter::cavity(int cell) const {
  std::vector<Normal> marginals;
  marginals.reserve(solutions_.size());
  for (const Solution& solution : solutions_) marginals.push_back(solution.marginals[cell]);
  const Normal cavity = mixture_cavity(std::move(marginals), log_weights_, sites_[cell]);
  return {centre_ + cavity.mean, cavity.variance};
}

double SharedParameter::variance_of(const Solution& solution, const std::vector<Term>& terms) const {
  std::vector<double> on_rows(rows_);
  std::map<int, double> on_columns;
  double variance = 0;
  for (const auto [cell, weight] : terms) {
    const double kept = 1 / (1 + sites_[cell].precision * solution.residual_variance);
    on_rows[by_observer_ ? cell % rows_ : cell / columns_] += kept * weight;
    on_columns[by_observer_ ? cell / rows_ : cell % columns_] += kept * weight;
    variance += square(weight) * kept * solution.residual_variance;
  }
  for (const auto& [column, weight] : on_columns) {
    variance += square(weight) * solution.column_variances[column];
    for (int row = 0; row < rows_; ++row)
      on_rows[row] -= weight * solution.column_variances[column] * solution.precisions[cell_at(row, column)];
  }
  return variance + quadratic_form(solution.rows, on_rows);
}

double SharedParameter::covariance_of(const std::vector<Term>& terms) const {
  if (terms.size() < 2) return 0;
  MixtureMoments sum;
  std::vector<MixtureMoments> each(terms.size());
  for (std::size_t k = 0; k < solutions_.size(); ++k) {
    double mean = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const Normal& value = solutions_[k].marginals[terms[i].cell];
      mean += terms[i].weight * value.mean;
      each[i].add(weights_[k], value.mean, value.variance);
    }
    sum.add(weights_[k], mean, variance_of(solutions_[k], terms));
  }
  double variance = sum.normal().variance;
  for (std::size_t i = 0; i < terms.size(); ++i) variance -= square(terms[i].weight) * each[i].normal().variance;
  return variance;
}

}  // namespace limen
