#pragma once

#include "stimuli/cover.h"
#include "stimuli/layers/layer.h"

namespace limen {

/// A pixel's centre from a layer's centre, on axes that turn with the layer. At an orientation of 0, `across` its
/// stripes is to the right and `along` them is up.
struct LayerPoint {
  double across_deg = 0;
  double along_deg = 0;

  double radius_deg() const { return std::sqrt(square(across_deg) + square(along_deg)); }
};

/// A layer's coordinates on the canvas, and how its sharp edges fall on the pixels.
class LayerPlane {
 public:
  LayerPlane(const Layer& layer, const Canvas& canvas);

  LayerPoint at(int x, int y) const;
  /// The share of the pixel at `point` that is inside a rectangle, whose corners may be infinitely far. Without
  /// `antialias` it is 0 or 1.
  double share_in_box(LayerPoint point, LayerPoint low, LayerPoint high) const;
  /// The share of the pixel at `point` that is inside a disc about the layer's centre.
  double share_in_disc(LayerPoint point, double radius_deg) const;

 private:
  PixelOutline outline(LayerPoint point) const;

  Size size_;
  Geometry geometry_;
  double x_deg_;
  double y_deg_;
  double cosine_;
  double sine_;
  bool antialias_;
  double half_diagonal_deg_;
};

/// `diameter_deg`, `edge_deg`, `antialias` and `sigma_deg`.
Parameters round_envelope_parameters();
/// With `sigma_along_deg` and `orientation_deg` too.
Parameters oriented_envelope_parameters();

/// `carrier` times the layer's Gaussian and its round aperture, where it has them.
Image under_envelope(Image carrier, const Layer& layer, const Canvas& canvas, double usual_sigma_deg = kInfinity);

/// Refuses a length of under `least_px`, which would be aliased. `key` is the one that set it.
void require_pixels(double length_deg, double least_px, std::string_view what, const Layer& layer, std::string_view key,
                    const Canvas& canvas);

}  // namespace limen
