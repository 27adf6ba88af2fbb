#pragma once

#include <array>

#include "statistics/density.h"
#include "statistics/posterior/priors.h"
#include "statistics/posterior/threshold_scale.h"
#include "statistics/psychometric/maximum_likelihood.h"

namespace limen {

/// The parameters of one observer in one condition, as the axes of a grid: the threshold's position on the study's
/// scale, the logarithm of the slope, and the log odds of the lapse and guess rates.
enum CellAxis { kThresholdAxis, kSlopeAxis, kLapseAxis, kGuessAxis, kCellAxes };
inline constexpr std::array<int, 3> kSharedAxes{kSlopeAxis, kLapseAxis, kGuessAxis};

/// The psychometric model of one condition: p = guess + (1 - guess - lapse) F.
struct CellModel {
  static constexpr BoundedRate kLapse{kMostLapse};

  ThresholdScale scale;
  /// The positions of the ends of the condition's range of levels.
  ThresholdScale::Span span;
  Family family;
  /// Whether F is a function of the logarithm of the level. If not, F is a function of the level itself, and on a scale
  /// that is not signed its width is proportional to the threshold.
  bool on_log_level;
  /// The threshold is the level at which F equals `f`.
  double f;
  /// The lapse rate and the guess rate are each missing if they are to be estimated.
  double lapse;
  double guess;
  /// The number of wrong choices in a trial, if wrong choices measure the guess rate. With 0, catch trials measure it.
  int wrong_choices = 0;

  BoundedRate guess_rate() const { return {wrong_choices > 0 ? 1.0 / (wrong_choices + 1) : 1 - kMostLapse}; }

  /// The likelihood on a grid, in the form of AdaptiveGrid::Likelihood. `guessed` counts the false alarms among catch
  /// trials, or the wrong choices among all answers that were not right.
  std::vector<double> likelihood(const std::vector<Count>& counts, const Count& guessed,
                                 const std::vector<Quadrature>& rules) const;
  /// The psychometric function that has these parameters, which are indexed by CellAxis.
  PsychometricFunction function_at(const std::array<double, kCellAxes>& values) const;
};

}  // namespace limen
