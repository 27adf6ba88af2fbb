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

/// p = guess + (1 - guess - lapse) F, for one condition.
struct CellModel {
  static constexpr BoundedRate kLapse{kMostLapse};

  ThresholdScale scale;
  /// The positions of the ends of the condition's range of levels.
  ThresholdScale::Span span;
  Family family;
  /// F rises with the logarithm of the level. Otherwise it rises with the level, and where thresholds have ratios its
  /// width is in proportion to the threshold.
  bool on_log_level;
  /// The threshold is where F is this.
  double f;
  /// Each is missing where it is estimated.
  double lapse;
  double guess;
  /// How many wrong choices there are to guess, if they are what measures guessing. With 0, catch trials do.
  int wrong_choices = 0;

  BoundedRate guess_rate() const { return {wrong_choices > 0 ? 1.0 / (wrong_choices + 1) : 1 - kMostLapse}; }

  /// As AdaptiveGrid takes it. `guessed` counts the false alarms among catch trials, or the wrong choices among all
  /// answers that were not right.
  std::vector<double> likelihood(const std::vector<Count>& counts, const Count& guessed,
                                 const std::vector<Quadrature>& rules) const;
  /// `values` are by CellAxis.
  PsychometricFunction function_at(const std::array<double, kCellAxes>& values) const;
};

}  // namespace limen
