#pragma once

#include <vector>

#include "core/numbers.h"

// The algebra of normal distributions, as expectation propagation (Minka 2001) uses it.

namespace limen {

/// The factor exp(shift x - precision x² / 2), which stands in for what some data say of x. By default it says nothing.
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
  /// Its product with the site, normalised.
  Normal times(const Site& site) const;
  /// The same with the site taken out again: the site's cavity.
  Normal without(const Site& site) const { return times(site * -1); }
  /// The logarithm of the integral of its product with the site.
  double log_evidence(const Site& site) const;
  /// The site that turns it into `posterior`. If that needs less than `least_precision`, only the mean is matched.
  Site site_for(const Normal& posterior, double least_precision = 0) const;
};

/// The mean and the variance of a mixture of points, or of normals.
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

/// Weights that sum to 1.
std::vector<double> weights_from_logs(std::vector<double> log_weights);

/// What all the other sites say of a value. `marginals` and `log_weights` are by component of a mixture, with the site
/// taken in.
Normal mixture_cavity(std::vector<Normal> marginals, std::vector<double> log_weights, const Site& site);

struct MultiNormal {
  explicit MultiNormal(int size = 0) : mean(size), covariances(static_cast<std::size_t>(size) * size) {}

  int size() const { return count_of(mean); }
  double& covariance(int i, int j) { return covariances[i * mean.size() + j]; }
  double covariance(int i, int j) const { return covariances[i * mean.size() + j]; }
  Normal marginal(int i) const { return {mean[i], covariance(i, i)}; }
  /// Multiplies in a site on element `i`, and returns its log evidence.
  double absorb(int i, const Site& site);

  std::vector<double> mean;
  std::vector<double> covariances;
};

/// Normal distributions of one vector, each for one setting of a model's unknown scales.
struct NormalMixture {
  void absorb(int i, const Site& site);
  /// `site` is all that has been absorbed for element `i`.
  Normal cavity(int i, const Site& site) const;
  MultiNormal moments() const;

  std::vector<MultiNormal> components;
  std::vector<double> log_weights;
};

/// Inverts a symmetric, positive definite matrix of `size` rows, and returns the logarithm of its determinant.
double invert_positive_definite(std::vector<double>& matrix, int size);
/// The x for which such a matrix times x is `right`.
std::vector<double> solve_positive_definite(std::vector<double> matrix, std::vector<double> right);

}  // namespace limen
