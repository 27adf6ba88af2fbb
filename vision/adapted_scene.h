#pragma once

#include "calibration/colour_axes.h"
#include "vision/band_pyramid.h"

namespace limen {

/// A, Cr1 and Cr2, numbered as Axis numbers them.
inline constexpr int kAxisCount = 3;

/// What the visibility model must know of a display and its observer.
struct ViewingConditions {
  Geometry geometry;
  /// Of the adapting grey, which surrounds the picture.
  double luminance_cd_m2 = 0;
  /// L / (L + M) of that grey.
  double l_share = 0;
  /// A pixel's cone excitations, over those of the grey, are `cones_at_zero` plus this times its three channels.
  Matrix3 cones_from_pixel = Matrix3::identity();
  Vector3 cones_at_zero;
  /// The cones adapt to the local colour, as they do in a picture. A patch is gone before they can, and then only its
  /// luminance counts.
  bool adapts_to_colour = false;

  /// For pixels that are linear channel outputs.
  static ViewingConditions on(const DisplayProfile& profile, const Geometry& geometry, const ColourAxes& axes);
  /// For a picture of linear channel outputs that is seen alone, so that the grey has the picture's own mean luminance.
  static ViewingConditions of_picture(const DisplayProfile& profile, const Geometry& geometry, const Image& picture);
  /// Gives the contrasts along A, Cr1 and Cr2, in the units of ColourAxes.
  Matrix3 axes_from_cone_contrasts() const;
};

/// A pattern of contrast along the three axes, ready to be split into bands.
struct AxisSpectra {
  /// Null where an axis has no contrast.
  std::array<std::shared_ptr<const PictureSpectrum>, kAxisCount> spectra;
  /// The mean square in each band, for a difference.
  std::array<std::array<double, kBandCount>, kAxisCount> powers{};
};

/// A reference picture as the cones pass it on. Each cone adapts to a local mean, and signals
/// contrast against that. Nothing here depends on the model's parameters, so a fit makes each scene once.
class AdaptedScene {
 public:
  AdaptedScene(SharedImage reference, const ViewingConditions& viewing);

  const Image& reference() const { return *reference_; }
  const ViewingConditions& viewing() const { return viewing_; }
  const BandPyramid& pyramid() const { return *pyramid_; }
  /// Where the picture lies on the pyramid's canvas.
  Rect area() const { return area_; }
  /// True when the reference is the adapting grey throughout. It then has no contrast, luminance or tint.
  bool is_blank() const { return local_cones_[0].bytes() == 0; }
  /// More than the trace that a display's black leaves in a grey picture.
  bool has_colour() const { return has_colour_; }

  const AxisSpectra& contrast() const { return contrast_; }
  /// The local mean luminance over the grey's, on ring I's grid.
  const Image& local_luminance() const { return local_means_[0]; }
  /// The wider surround's contrast along Cr1 or Cr2, against a grey of its own luminance, on ring I's grid.
  const Image& tint(int axis) const { return local_means_[axis]; }

  /// Of a test of the same size.
  AxisSpectra difference(const Image& test) const;
  /// The reference, with a luminance contrast added that is given over the whole canvas.
  Image with_added(const Image& luminance_contrast) const;

 private:
  void adapt(std::array<Image, 3> cone_contrasts);

  SharedImage reference_;
  ViewingConditions viewing_;
  std::shared_ptr<const BandPyramid> pyramid_;
  Rect area_;
  /// Over the canvas.
  std::array<Image, 3> local_cones_;
  std::array<Image, kAxisCount> local_means_;
  AxisSpectra contrast_;
  bool has_colour_ = false;
};

/// Whether the reference has colour, and the difference has luminance for it to act on.
inline bool colour_acts_on(const AdaptedScene& scene, const AxisSpectra& difference) {
  return difference.spectra[0] && scene.has_colour();
}

}  // namespace limen
