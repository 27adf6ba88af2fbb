#pragma once

#include <vector>

#include "core/numbers.h"

// The algebra of normal distributions, as expectation propagation (Minka 2001) uses it.

namespace limen {

/// A site of expectation propagation: the factor exp(shift x - precision x² / 2), which approximates the likelihood of
/// x given some of the data. The default site is flat.
struct Site {
  double precision = 0;
  double shift = 0;

  Site operator+(const Site& other) const { return {precision + other.precision, shift + other.shift}; }
  Site operator-(const Site& other) const { return {precision - other.precision, shift - other.shift}; }
  Site operator*(double share) const { return {share * precision, share * shift}; }
};

struct Normal {
  double mean = 0;
  double variance = 1;

  double sd() const { return std::sqrt(variance); }
  double density(double x) const {
    return std::exp(-square(x - mean) / (2 * variance)) / std::sqrt(2 * kPi * variance);
  }
  /// The normalised product of this distribution and the site.
  Normal times(const Site& site) const;
  /// This distribution divided by the site, which is the site's cavity distribution.
  Normal without(const Site& site) const { return times(site * -1); }
  /// The logarithm of the integral of the product of this distribution and the site.
  double log_evidence(const Site& site) const;
  /// The site that turns this distribution into `posterior`. If that site's precision would be below `least_precision`,
  /// only the mean is matched.
  Site site_for(const Normal& posterior, double least_precision = 0) const;
};

/// Accumulates the mean and the variance of a mixture of points or of normal distributions.
class MixtureMoments {
 public:
  void add(double weight, double mean, double variance = 0);
  double weight() const { return weight_; }
  Normal normal() const { return {mean_, squares_ / weight_}; }

 private:
  double weight_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

/// Exponentiates the log weights, and normalises them to a sum of 1.
std::vector<double> weights_from_logs(std::vector<double> log_weights);

/// The cavity distribution of a variable under a mixture: its posterior without `site`. `marginals` and `log_weights`
/// have an entry for each component of the mixture, and include the effect of `site`.
Normal mixture_cavity(std::vector<Normal> marginals, std::vector<double> log_weights, const Site& site);

struct MultiNormal {
  explicit MultiNormal(int size = 0) : mean(size), covariances(static_cast<std::size_t>(size) * size) {}

  int size() const { return count_of(mean); }
  double& covariance(int i, int j) { return covariances[i * mean.size() + j]; }
  double covariance(int i, int j) const { return covariances[i * mean.size() + j]; }
  Normal marginal(int i) const { return {mean[i], covariance(i, i)}; }
  /// Multiplies the distribution by a site on element `i`, and returns the site's log evidence.
  double absorb(int i, const Site& site);

  std::vector<double> mean;
  std::vector<double> covariances;
};

/// A mixture of multivariate normal distributions, with a component for each setting of a model's unknown scales.
struct NormalMixture {
  void absorb(int i, const Site& site);
  /// The cavity distribution of element `i`. `site` is the product of all the sites absorbed for that element.
  Normal cavity(int i, const Site& site) const;
  MultiNormal moments() const;

  std::vector<MultiNormal> components;
  std::vector<double> log_weights;
};

/// Inverts a symmetric, positive definite matrix of `size` rows in place, and returns the log determinant of the
/// original matrix. Fails if the matrix is not positive definite.
double invert_positive_definite(std::vector<double>& matrix, int size);
/// Solves `matrix` x = `right` for a symmetric matrix. Fails if the matrix is not positive definite.
std::vector<double> solve_positive_definite(std::vector<double> matrix, std::vector<double> right);

}  // namespace limen
