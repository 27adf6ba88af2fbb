#include "calibration/gun_curve.h"

#include <algorithm>
#include <functional>

#include "core/error.h"
#include "core/numbers.h"

namespace limen {

GunCurve::GunCurve(std::vector<double> outputs) : outputs_(std::move(outputs)) {
  if (outputs_.size() < 2 || outputs_.front() != 0 || outputs_.back() != 1 ||
      std::adjacent_find(outputs_.begin(), outputs_.end(), std::greater_equal<>()) != outputs_.end()) {
    refuse("a gun's curve must rise strictly from 0 to 1");
  }
}

double GunCurve::output(double drive) const {
  const double place = std::clamp(drive, 0.0, 1.0) * (count_of(outputs_) - 1);
  const int below = std::min(static_cast<int>(place), count_of(outputs_) - 2);
  return std::lerp(outputs_[below], outputs_[below + 1], place - below);
}

double GunCurve::drive(double output) const {
  output = std::clamp(output, 0.0, 1.0);
  const auto above = std::upper_bound(outputs_.begin() + 1, outputs_.end() - 1, output);
  const double fraction = (output - above[-1]) / (above[0] - above[-1]);
  return (static_cast<double>(above - outputs_.begin() - 1) + fraction) / (count_of(outputs_) - 1);
}

}  // namespace limen
