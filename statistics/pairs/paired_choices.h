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

/// The logarithm of the chance that a stimulus is chosen, with its slope and minus its second derivative.
struct LogChance {
  double value;
  double slope;
  double curvature;
};
LogChance log_chance_of_choice(ChoiceModel model, double lead_jod);

struct PairCount {
  int a = 0;
  int b = 0;
  double a_wins = 0;
  double b_wins = 0;

  double trials() const { return a_wins + b_wins; }
  bool is_unanimous() const { return a_wins == 0 || b_wins == 0; }
};

/// Sums counts, whichever way round their pair is given. In pairs(), `a` is below `b`.
class PairTally {
 public:
  /// Returns the pair's place in pairs().
  int add(PairCount count);
  const std::vector<PairCount>& pairs() const { return pairs_; }

 private:
  std::map<std::pair<int, int>, int> places_;
  std::vector<PairCount> pairs_;
};

/// Counts of choices under a model, and a normal prior about 0 on each score, which may be flat.
struct ChoiceLikelihood {
  const std::vector<PairCount>& pairs;
  ChoiceModel model = ChoiceModel::kThurstone;
  double prior_precision = 0;

  /// Its logarithm, less a constant. `gradient` is set.
  double at(const std::vector<double>& jod, std::vector<double>& gradient) const;
  /// What one pair tells of its difference: minus the second derivative of its term.
  double curvature(const PairCount& pair, const std::vector<double>& jod) const;
  /// Its maximum, with a mean of 0, by Newton's method. With a flat prior, every group of stimuli must have both won
  /// and lost against the rest.
  std::vector<double> likeliest(std::vector<double> start_jod) const;
  /// That of scores with a mean of 0, row by row, from the curvature.
  std::vector<double> covariance(const std::vector<double>& jod) const;
};

/// From the covariance of `count` scores.
inline double variance_of_difference(const std::vector<double>& covariance, int count, int a, int b) {
  return covariance[a * count + a] + covariance[b * count + b] - 2 * covariance[a * count + b];
}

}  // namespace limen
