#pragma once

#include "stimuli/rhythm.h"
#include "stimuli/stimulus.h"

namespace limen {

/// A pixel's distance from the middle of its row or column.
inline double from_centre_deg(int pixel, int length, double ppd) { return (pixel - (length - 1) / 2.0) / ppd; }

/// Refuses a spatial frequency that the pixels cannot carry.
void require_below_nyquist(double frequency_cpd, const Place& place, const Geometry& geometry);

/// A sinusoid from the patch's centre. 0 cy/deg is a uniform tint.
struct Sinusoid {
  double contrast = 0;
  double frequency_cpd = 0;
  /// 0 is vertical stripes; angles grow counter-clockwise as the observer sees them.
  double orientation_deg = 0;
  double phase_deg = 0;
  Rhythm rhythm;

  /// `contrast`, `frequency_cpd`, `orientation_deg` and `phase_deg`, each after `prefix`.
  static Parameters parameters(const std::string& prefix, const std::string& what, double contrast,
                               double frequency_cpd);
  static Masker as_masker(const std::string& prefix);
  /// Refuses a frequency above the display's Nyquist limit.
  static Sinusoid from(const Settings& settings, const std::string& prefix, const Geometry& geometry);

  /// At an amplitude of 1, with `lag_deg` taken from its phase. A lag of 90 gives the sine.
  Image pattern(Size size, const Geometry& geometry, double lag_deg = 0) const;
};

Parameter axis_parameter(std::string name, Json fallback, std::string help);

/// Builds a patch: contrast along the colour axes, inside a window, on the background.
class PatchBuilder {
 public:
  /// `size_deg`, `edge_deg` and the position.
  static Parameters parameters();
  /// The patch's box. Refuses one that is larger than the screen.
  static Size size_for(const Settings& settings, const StimulusContext& context);

  /// A `sigma_deg` multiplies the window by a Gaussian.
  PatchBuilder(const Settings& settings, const StimulusContext& context, double sigma_deg = kInfinity);
  /// With a window of any shape.
  PatchBuilder(Image window, const StimulusContext& context);

  Size size() const { return window_.size(); }
  const Image& window() const { return window_; }

  /// Adds `gain` times a contrast image of the patch's size.
  PatchBuilder& add(Axis axis, const Image& contrast, double gain = 1);
  PatchBuilder& add(Axis axis, const Sinusoid& sinusoid);
  /// Adds `gain` times a contrast image along `direction`, the change in linear channel output for a contrast of 1.
  PatchBuilder& add(Vector3 direction, const Image& contrast, double gain);
  /// Adds a pattern that may drift and flicker, as Oscillation defines them. Only drift needs a `sine`.
  PatchBuilder& add(Vector3 direction, const Image& cosine, const Image* sine, double gain, Rhythm rhythm);
  /// A copy of the steady part of the patch so far; more can be added afterwards.
  SharedImage image() const { return shared(guns_); }
  const Motion& motion() const { return motion_; }

 private:
  const StimulusContext& context_;
  Image window_;
  Image guns_;
  Motion motion_;
};

}  // namespace limen
