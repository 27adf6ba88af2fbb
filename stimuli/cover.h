#pragma once

#include <array>

#include "stimuli/inputs/context.h"

namespace limen {

struct PlanePoint {
  double x = 0;
  double y = 0;
};

/// The outline of one pixel in a figure's own units, for finding exactly how much of it the figure covers.
class PixelOutline {
 public:
  /// The parallelogram about `centre` whose sides are `across` and `down`.
  PixelOutline(PlanePoint centre, PlanePoint across, PlanePoint down);

  /// The part inside a rectangle. An outline has room to be cut once.
  PixelOutline within(double left, double right, double bottom, double top) const;
  double area() const;
  /// The area of the part inside a disc about the origin.
  double area_in_disc(double radius) const;

 private:
  PixelOutline() = default;
  /// The part where the scalar product with `normal` is at most `limit`.
  PixelOutline cut(PlanePoint normal, double limit) const;

  std::array<PlanePoint, 12> corners_;
  int count_ = 0;
};

/// Refuses a detail that is under `least_px` across, and says what size or viewing distance would do. Its `size` is in
/// `unit`, of which a degree has `units_per_deg`.
void require_pixels_across(double size, double least_px, const Geometry& geometry, const Place& place,
                           std::string_view what, std::string_view unit, double units_per_deg);

/// Linear channel outputs of a patch that is the surround all over.
SharedImage plain_surround(Size size, const StimulusContext& context);

}  // namespace limen
