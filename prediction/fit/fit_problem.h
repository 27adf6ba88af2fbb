#pragma once

#include "prediction/fit/model_fit.h"
#include "prediction/fit/prepared_stimuli.h"
#include "statistics/least_squares.h"

namespace limen {

/// A fit of the model as a sum of squares. Its unknowns are the log odds of each term within its allowed range, which
/// for most is the logarithm, and then the log gains of all groups but one.
class FitProblem {
 public:
  /// The data and the stimuli must outlive it.
  FitProblem(const ThresholdData& data, const PreparedStimuli& stimuli, ModelFitOptions options);

  const std::vector<double>& start() const { return start_; }
  int term_count() const { return count_of(options_.terms); }
  /// A term's value for an unknown, and its derivative by that.
  static double value_of(const ModelTerm& term, double unknown);
  static double value_slope(const ModelTerm& term, double unknown);
  VisionModel model_at(const std::vector<double>& x) const;
  std::vector<double> log_gains_at(const std::vector<double>& x) const;

  /// By stimulus. The last result is kept, since a step of the search asks for it twice.
  const std::vector<double>& log_visibilities_at(const std::vector<double>& x);
  /// For when the stimuli have been prepared again.
  void forget_visibilities() { known_logs_.clear(); }
  /// By threshold: the logarithm of the model's over the measured one.
  std::vector<double> log_errors_at(const std::vector<double>& x);
  /// By stimulus: the model's threshold, with no group's gain.
  std::vector<double> model_levels_at(const std::vector<double>& x);
  /// The derivatives of the errors, row by row.
  std::vector<double> error_slopes_at(const std::vector<double>& x);
  /// By threshold: the inverse of its standard error, or of 1 dB where that is not known.
  std::vector<double> weights() const;

  /// `slopes` stands in for the derivatives, if it is given.
  LeastSquaresSolution solve(std::vector<double> from, const std::vector<double>& weights, int most_steps,
                             const std::vector<double>* slopes = nullptr);

 private:
  const ThresholdData& data_;
  const PreparedStimuli& stimuli_;
  ModelFitOptions options_;
  std::vector<double> start_;
  std::vector<double> known_at_;
  std::vector<double> known_logs_;
};

}  // namespace limen
