#pragma once

#include <map>
#include <vector>

// The likelihood of choices between two stimuli, on a scale of just-objectionable differences (JOD). One JOD is the
// difference at which the better stimulus is chosen three times in four.
namespace limen {

/// The standard deviation of a difference in Thurstone's case V: 1 / Φ⁻¹(0.75).
inline constexpr double kThurstoneSdJod = 1.482602218505602;
/// The natural logarithm of the odds for each JOD in the Bradley-Terry model: ln 3.
inline constexpr double kLogOddsPerJod = 1.0986122886681098;

enum class ChoiceModel { kThurstone, kBradleyTerry };

/// The log probability that a stimulus is chosen, with its first derivative and minus its second derivative.
struct LogProbability {
  double value;
  double slope;
  double curvature;
};
LogProbability log_probability_of_choice(ChoiceModel model, double lead_jod);

struct PairCount {
  int a = 0;
  int b = 0;
  double a_wins = 0;
  double b_wins = 0;

  double trials() const { return a_wins + b_wins; }
  bool is_unanimous() const { return a_wins == 0 || b_wins == 0; }
};

/// Sums the counts of each pair, in whichever order its two stimuli are given. In pairs(), `a` is less than `b`.
class PairTally {
 public:
  /// Returns the pair's index in pairs().
  int add(PairCount count);
  const std::vector<PairCount>& pairs() const { return pairs_; }

 private:
  std::map<std::pair<int, int>, int> places_;
  std::vector<PairCount> pairs_;
};

/// The likelihood of counts of choices under a model, times a normal prior with a mean of 0 on each score. The prior
/// may be flat.
struct ChoiceLikelihood {
  const std::vector<PairCount>& pairs;
  ChoiceModel model = ChoiceModel::kThurstone;
  double prior_precision = 0;

  /// Returns the log-likelihood plus the log prior, up to a constant, and sets `gradient` to the gradient of that sum.
  double log_likelihood(const std::vector<double>& jod, std::vector<double>& gradient) const;
  /// The observed information of one pair about its difference: minus the second derivative of its log-likelihood.
  double curvature(const PairCount& pair, const std::vector<double>& jod) const;
  /// Finds the scores, with a mean of 0, that maximise the likelihood times the prior, by Newton's method. With a flat
  /// prior, every group of stimuli must have both won and lost against the rest.
  std::vector<double> maximum_likelihood(std::vector<double> start_jod) const;
  /// The covariance matrix, row by row, of scores that have a mean of 0. It is computed from the Hessian at `jod`.
  std::vector<double> covariance(const std::vector<double>& jod) const;
};

/// The variance of the difference between scores `a` and `b`, from the covariance matrix of `count` scores.
inline double variance_of_difference(const std::vector<double>& covariance, int count, int a, int b) {
  return covariance[a * count + a] + covariance[b * count + b] - 2 * covariance[a * count + b];
}

}  // namespace limen
