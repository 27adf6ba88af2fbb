#pragma once

#include <array>

#include "vision/cortex.h"

namespace limen {

inline constexpr int kRingCount = 4;
inline constexpr int kBandCount = 17;
/// The visibility model sees nothing finer.
inline constexpr double kFinestCpd = 40;

/// From 0, for a band's number in cortex_bands().
int ring_of(int band);

/// A gain that depends on spatial frequency, as a table.
class RadialGain {
 public:
  static constexpr int kEntries = 2048;

  /// With `oblique_effect`, fine oblique stripes have less gain than upright ones.
  RadialGain(const std::function<double(double)>& of_cpd, bool oblique_effect);
  /// Entries are even in the square root of the frequency, so that the lowest are close together.
  static int entry_of(double frequency_cpd);

  /// `obliqueness` is the share of the gain that the oblique effect takes.
  float at(int entry, float obliqueness) const { return gains_[entry] * (1 - oblique_weight_ * obliqueness); }

 private:
  std::vector<float> gains_;
  float oblique_weight_;
};

/// The cortex bands of one canvas, each sampled only as finely as its bandwidth needs.
///
/// The filters are the square roots of the cortex bands, so a pattern has the same energy whether it falls in one band
/// or between two, and filtering twice gives the picture back. Ring IV goes on to kFinestCpd. The oriented bands keep
/// one side of the spectrum, which makes their samples complex, with the local amplitude as their size. Ring I is real.
///
/// A sample stands at the centre of its cell of the canvas, as resampled() expects.
class BandPyramid {
 public:
  /// One that was made lately is used again.
  static std::shared_ptr<const BandPyramid> of(Size canvas, const Geometry& geometry);
  BandPyramid(Size canvas, const Geometry& geometry);

  Size canvas() const { return canvas_; }
  Size grid(int ring) const { return grids_[ring]; }
  /// The coarser one of a ring's receptive fields, which is enough for what has been summed over them.
  Size field_grid(int ring) const { return field_grids_[ring]; }
  /// On which the rings are brought together.
  Size common_grid() const { return field_grids_.back(); }
  /// False for a band that lies wholly above the Nyquist limit.
  bool carries(int band) const { return !terms_[band].empty(); }

  /// The mean square of its samples is that of the picture's part in the band.
  ComplexImage band(const PictureSpectrum& spectrum, int band, const RadialGain& gain) const;
  /// The mean square of a band's samples at a gain of 1, without making the band.
  double power(const PictureSpectrum& spectrum, int band) const;
  /// The root mean square of a gain over the band.
  double mean_gain(int band, const RadialGain& gain) const;
  /// The picture whose bands these are, at a gain of 1. `samples` may give an empty image for a band of zeros.
  Image picture(const std::function<ComplexImage(int band)>& samples) const;

  /// A Gaussian blur of any grid over the canvas, with zeros outside it.
  Image blurred(const Image& grid, double sigma_deg) const;

 private:
  /// One term of the spectrum, as one band takes it.
  struct Term {
    std::uint16_t kx;
    std::uint16_t row;
    std::uint16_t frequency_entry;
    /// The band has the term's mirror image through the origin.
    bool mirrored;
    std::uint8_t obliqueness;
    std::uint32_t place_in_grid;
    Complex gain;
  };

  void add_ring(int ring);

  Size canvas_;
  double width_deg_;
  double height_deg_;
  std::array<Size, kRingCount> grids_;
  std::array<Size, kRingCount> field_grids_;
  std::vector<ComplexTransform> transforms_;
  std::array<std::vector<Term>, kBandCount> terms_;
};

}  // namespace limen
