#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// How a pattern changes in time.
struct Rhythm {
  double drift_hz = 0;
  double flicker_hz = 0;

  static Parameter drift_parameter(const std::string& prefix);
  static Parameter flicker_parameter(const std::string& prefix);
  /// A key that `settings` does not declare counts as 0.
  static Rhythm from(const Settings& settings, const std::string& prefix);

  bool is_still() const { return drift_hz == 0 && flicker_hz == 0; }
  /// Drift times flicker is the sum of two temporal frequencies, which are these.
  double lower_hz() const { return std::abs(std::abs(drift_hz) - flicker_hz); }
  double upper_hz() const { return std::abs(drift_hz) + flicker_hz; }
  bool operator==(const Rhythm&) const = default;
};

/// Adds the temporal Nyquist limit of the pattern whose keys start with `prefix`, unless it is still.
void add_refresh_limit(std::vector<RefreshLimit>& limits, const Settings& settings, const std::string& prefix);

/// The oscillations of one motion that share a rhythm. They keep in step, so their sum is one sinusoid at each pixel.
struct Swing {
  Rhythm rhythm;
  std::vector<Oscillation> oscillations;

  /// The changes in linear channel output that the cosine and the sine of the drift multiply.
  std::array<Vector3, 2> at(std::size_t pixel) const {
    std::array<Vector3, 2> sum;
    for (const Oscillation& each : oscillations) {
      sum[0] = sum[0] + each.cosine->samples()[pixel] * each.direction;
      if (each.sine) sum[1] = sum[1] + each.sine->samples()[pixel] * each.direction;
    }
    return sum;
  }
};

std::vector<Swing> swings_of(const Motion& motion);

}  // namespace limen
