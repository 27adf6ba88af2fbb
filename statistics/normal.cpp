#include "statistics/normal.h"

#include <gsl/gsl_linalg.h>

#include <algorithm>

#include "core/vector_code.h"
#include "statistics/gsl_checks.h"

namespace limen {
namespace {

constexpr std::string_view kFactorising = "factorising a matrix that must be positive definite";

/// Adds `factor` times the outer product of `vector` with itself.
LIMEN_VECTOR_CODE void add_outer_product(double* __restrict matrix, const double* vector, std::size_t size,
                                         double factor) {
  for (std::size_t i = 0; i < size; ++i) {
    const double scale = factor * vector[i];
    for (std::size_t j = 0; j < size; ++j) matrix[i * size + j] += scale * vector[j];
  }
}

}  // namespace

Normal Normal::times(const Site& site) const {
  const double gain = 1 / (1 + site.precision * variance);
  return {(mean + site.shift * variance) * gain, variance * gain};
}

double Normal::log_evidence(const Site& site) const {
  const double growth = 1 + site.precision * variance;
  const double exponent = 2 * site.shift * mean - site.precision * square(mean) + square(site.shift) * variance;
  return (exponent / growth - std::log(growth)) / 2;
}

Site Normal::site_for(const Normal& posterior, double least_precision) const {
  const double precision = std::max(1 / posterior.variance - 1 / variance, least_precision);
  return {precision, posterior.mean * precision + (posterior.mean - mean) / variance};
}

void MixtureMoments::add(double weight, double mean, double variance) {
  if (weight <= 0) return;
  weight_ += weight;
  const double step = mean - mean_;
  mean_ += step * weight / weight_;
  squares_ += weight * (step * (mean - mean_) + variance);
}

std::vector<double> weights_from_logs(std::vector<double> log_weights) {
  const double most = *std::max_element(log_weights.begin(), log_weights.end());
  double total = 0;
  for (double& weight : log_weights) total += weight = weight - most > -100 ? std::exp(weight - most) : 0;
  for (double& weight : log_weights) weight /= total;
  return log_weights;
}

Normal mixture_cavity(std::vector<Normal> marginals, std::vector<double> log_weights, const Site& site) {
  for (std::size_t k = 0; k < marginals.size(); ++k) {
    marginals[k] = marginals[k].without(site);
    log_weights[k] -= marginals[k].log_evidence(site);
  }
  const std::vector<double> weights = weights_from_logs(std::move(log_weights));
  MixtureMoments moments;
  for (std::size_t k = 0; k < marginals.size(); ++k) moments.add(weights[k], marginals[k].mean, marginals[k].variance);
  return moments.normal();
}

double MultiNormal::absorb(int i, const Site& site) {
  const Normal before = marginal(i);
  const double gain = 1 / (1 + site.precision * before.variance);
  const std::vector<double> row(&covariance(i, 0), &covariance(i, 0) + size());
  for (int j = 0; j < size(); ++j) mean[j] += row[j] * gain * (site.shift - site.precision * before.mean);
  add_outer_product(covariances.data(), row.data(), row.size(), -site.precision * gain);
  return before.log_evidence(site);
}

void NormalMixture::absorb(int i, const Site& site) {
  for (std::size_t k = 0; k < components.size(); ++k) log_weights[k] += components[k].absorb(i, site);
}

Normal NormalMixture::cavity(int i, const Site& site) const {
  std::vector<Normal> marginals;
  marginals.reserve(components.size());
  for (const MultiNormal& component : components) marginals.push_back(component.marginal(i));
  return mixture_cavity(std::move(marginals), log_weights, site);
}

MultiNormal NormalMixture::moments() const {
  const std::vector<double> weights = weights_from_logs(log_weights);
  MultiNormal all(components.front().size());
  for (std::size_t k = 0; k < components.size(); ++k) {
    for (int i = 0; i < all.size(); ++i) all.mean[i] += weights[k] * components[k].mean[i];
  }
  std::vector<double> offset(all.size());
  for (std::size_t k = 0; k < components.size(); ++k) {
    for (int i = 0; i < all.size(); ++i) offset[i] = components[k].mean[i] - all.mean[i];
    add_outer_product(all.covariances.data(), offset.data(), offset.size(), weights[k]);
    for (std::size_t i = 0; i < all.covariances.size(); ++i)
      all.covariances[i] += weights[k] * components[k].covariances[i];
  }
  return all;
}

double invert_positive_definite(std::vector<double>& matrix, int size) {
  gsl_matrix_view view = gsl_matrix_view_array(matrix.data(), size, size);
  check_gsl(gsl_linalg_cholesky_decomp1(&view.matrix), kFactorising);
  double log_determinant = 0;
  for (int i = 0; i < size; ++i) log_determinant += 2 * std::log(matrix[i * size + i]);
  check_gsl(gsl_linalg_cholesky_invert(&view.matrix), "inverting a matrix");
  return log_determinant;
}

std::vector<double> solve_positive_definite(std::vector<double> matrix, std::vector<double> right) {
  gsl_matrix_view factor = gsl_matrix_view_array(matrix.data(), right.size(), right.size());
  gsl_vector_view solution = gsl_vector_view_array(right.data(), right.size());
  check_gsl(gsl_linalg_cholesky_decomp1(&factor.matrix), kFactorising);
  check_gsl(gsl_linalg_cholesky_svx(&factor.matrix, &solution.vector), "solving a linear system");
  return right;
}

}  // namespace limen
