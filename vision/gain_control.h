#pragma once

#include "vision/adapted_scene.h"
#include "vision/vision_model.h"

namespace limen {

/// How a reference sets the gain of each band at each place. docs/visibility.md has the equations.
class GainControl {
 public:
  /// The scene must outlive it.
  GainControl(const VisionModel& model, const AdaptedScene& scene);

  const VisionModel& model() const { return model_; }
  const AdaptedScene& scene() const { return scene_; }
  /// At the adapting grey's luminance.
  const RadialGain& sensitivity(int axis) const { return sensitivities_[axis]; }

  /// The factor by which the reference changes the sensitivity in a band, on its ring's field grid: under 1 where it
  /// masks. `coherence` is 1 for a change that is in phase with the reference, and 0 for one that is unrelated to it.
  /// The image is empty for a blank reference.
  Image gain(int axis, int band, double coherence) const;
  /// The coherence with the reference of a change whose samples in the band are `change`.
  double coherence(int axis, int band, const ComplexImage& change) const;
  /// About the most that masking can weaken one band's power against another's.
  double strongest_masking() const { return strongest_masking_; }

 private:
  using ByRing = std::array<Image, kRingCount>;

  void measure_luminance(int axis);
  void measure_energies(int axis);
  void measure_colour();
  /// In each receptive field, in units of the threshold for a pattern of that field's size.
  Image energy_of(const ComplexImage& samples, int axis, int ring) const;
  void apply_own_axis(Image& gains, int axis, int band, double coherence) const;
  void apply_colour(Image& gains, int band) const;
  /// Turns a mean square into the energy in one receptive field of a ring.
  float field_weight(int ring) const;

  VisionModel model_;
  const AdaptedScene& scene_;
  std::vector<RadialGain> sensitivities_;
  /// By axis: the sensitivity at the local luminance, over that at the grey's.
  std::array<ByRing, kAxisCount> luminance_gains_;
  /// Each is empty where the reference has nothing on that axis.
  std::array<std::array<Image, kBandCount>, kAxisCount> energies_;
  std::array<std::array<ComplexImage, kBandCount>, kAxisCount> kept_samples_;
  std::array<ByRing, kAxisCount> ring_energies_;
  std::array<ByRing, kAxisCount> adjacent_energies_;
  /// What colour of any frequency does to the luminance bands of a ring. Empty where it does nothing.
  ByRing colour_masking_;
  ByRing colour_facilitation_;
  double strongest_masking_ = 1;
};

}  // namespace limen
