#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// A sinusoid from the patch's centre. 0 cy/deg is a uniform tint.
struct Sinusoid {
  double contrast = 0;
  double frequency_cpd = 0;
  /// 0 is vertical stripes; angles grow counter-clockwise as the observer sees them.
  double orientation_deg = 0;
  double phase_deg = 0;

  /// `contrast`, `frequency_cpd`, `orientation_deg` and `phase_deg`, each after `prefix`.
  static Parameters parameters(const std::string& prefix, const std::string& what, double contrast,
                               double frequency_cpd);
  static Masker as_masker(const std::string& prefix);
  /// Refuses a frequency above the display's Nyquist limit.
  static Sinusoid from(const Settings& settings, const std::string& prefix, const Geometry& geometry);
};

Parameter axis_parameter(std::string name, Json fallback, std::string help);

/// Builds a round patch: contrast along the colour axes, inside a window, on the background.
class PatchBuilder {
 public:
  /// `size_deg`, `edge_deg` and the position.
  static Parameters parameters();
  /// The patch's box. Refuses one that is larger than the screen.
  static Size size_for(const Settings& settings, const StimulusContext& context);

  /// A `sigma_deg` multiplies the window by a Gaussian.
  PatchBuilder(const Settings& settings, const StimulusContext& context, double sigma_deg = kInfinity);

  Size size() const { return window_.size(); }
  const Image& window() const { return window_; }

  /// Adds `gain` times a contrast image of the patch's size.
  PatchBuilder& add(Axis axis, const Image& contrast, double gain = 1);
  PatchBuilder& add(Axis axis, const Sinusoid& sinusoid);
  /// A copy of the patch so far; more can be added afterwards.
  SharedImage image() const { return shared(guns_); }

 private:
  const StimulusContext& context_;
  Image window_;
  Image guns_;
};

}  // namespace limen
