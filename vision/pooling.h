#pragma once

#include "vision/gain_control.h"

namespace limen {

/// The area that pooling sums over on an axis and in a ring, in square degrees.
double window_area_deg2(const VisionModel& model, int axis, int ring);

/// How visible a difference from a reference is, in units of its threshold. The observer looks at the place where it is
/// most visible, and sums over the bands and over a window about that place.
class Visibility {
 public:
  Visibility(const GainControl& control, const AxisSpectra& difference);

  /// 0 for no difference, and 1 at threshold. It is in proportion to the difference.
  double overall() const { return overall_; }
  /// For each pixel of the reference: the visibility to an observer who looks there, drawn in to where the difference
  /// is.
  Image map() const;

 private:
  /// The responses that share a window, raised to the pooling exponent and summed, on their ring's field grid.
  struct Pool {
    int axis;
    int ring;
    Image responses;
  };

  /// The sum over the pools of `of_pool`, each times its window's area, as a visibility on the common grid.
  Image summed(const std::function<Image(const Image& responses, double sigma_deg)>& of_pool) const;

  VisionModel model_;
  const AdaptedScene& scene_;
  std::vector<Pool> pools_;
  double overall_ = 0;
};

}  // namespace limen
