#pragma once

#include <string>
#include <vector>

#include "calibration/geometry.h"
#include "vision/spectrum.h"

namespace limen {

/// One of the 17 cortex bands: a ring of spatial frequency times a fan of orientation. With the residue above ring IV
/// they sum to 1. The edges are those of Le Callet, Saadane and Barba; the raised-cosine slopes are after Daly (1993).
struct CortexBand {
  /// 1 to 4.
  int ring = 1;
  /// From 1, which is centred on vertical stripes, counter-clockwise.
  int sector = 1;

  /// "I", or ring and sector as in "III,1".
  static CortexBand named(std::string_view name);
  std::string name() const;

  int sectors() const;
  /// The gain of its whole ring.
  double ring_gain(double frequency_cpd) const;
  /// y is upward.
  double gain(double fx_cpd, double fy_cpd) const;
  /// The gain of all the rings below this one together.
  double lower_gain(double frequency_cpd) const;
  /// Where the ring's gain has fallen to zero.
  double highest_cpd() const;

  FrequencyFilter filter(Size size, const Geometry& geometry) const;
  FrequencyFilter lower_filter(Size size, const Geometry& geometry) const;
  /// Refuses a band that the display's pixels cannot carry.
  void require_below_nyquist(const Geometry& geometry, const Place& place) const;
};

const std::vector<CortexBand>& cortex_bands();
std::vector<std::string> cortex_band_names();
/// The gain of what lies above ring IV.
double cortex_residue(double frequency_cpd);

}  // namespace limen
