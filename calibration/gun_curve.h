#pragma once

#include <vector>

namespace limen {

/// A channel's light above black, from 0 to 1, against its drive, from 0 to 1. It rises strictly, so it has an inverse.
class GunCurve {
 public:
  /// A curve is stored at every 8-bit code, and is straight in between.
  static constexpr int kSamples = 256;

  GunCurve() = default;
  /// Outputs at evenly spaced drives. Refuses any that do not rise strictly from 0 to 1.
  explicit GunCurve(std::vector<double> outputs);

  double output(double drive) const;
  double drive(double output) const;
  const std::vector<double>& outputs() const { return outputs_; }

 private:
  std::vector<double> outputs_{0, 1};
};

}  // namespace limen
