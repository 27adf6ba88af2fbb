#pragma once

#include "prediction/fit/threshold_data.h"

namespace limen {

/// The stimuli of a fit, each drawn at the mean of its measured thresholds. About that level a visibility is
/// taken to be a power of the level, which is exact for a contrast. So a set of parameters costs one pass, and no
/// search.
class PreparedStimuli {
 public:
  /// The powers are those of `start`. Refuses a stimulus whose visibility does not grow with its level there.
  /// With `levels`, each is drawn at its own of those, or as near to it as a factor of 1.5 from the measured mean
  /// allows.
  PreparedStimuli(const ThresholdData& data, const VisionModel& start, const std::vector<double>& levels = {});

  /// By stimulus.
  std::vector<double> log_visibilities(const VisionModel& model) const;
  double level(int stimulus) const { return stimuli_[stimulus].level; }
  /// The slope of its log visibility against the logarithm of its level's size. It is negative where more is harder.
  double exponent(int stimulus) const { return stimuli_[stimulus].exponent; }
  /// 1 where a larger level is easier, and otherwise -1.
  double direction(int stimulus) const { return exponent(stimulus) > 0 ? 1 : -1; }
  /// Whether every visibility is in proportion to its level, so that it does not matter where they were drawn.
  bool are_linear() const;
  /// Whether colour has luminance to act on in any of them.
  bool have_colour() const;

 private:
  struct Draw {
    std::unique_ptr<AdaptedScene> scene;
    AxisSpectra difference;
  };
  struct Prepared {
    double level = 0;
    double exponent = 1;
    std::vector<Draw> draws;
  };

  std::vector<Prepared> stimuli_;
};

}  // namespace limen
