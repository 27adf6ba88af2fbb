#include "statistics/posterior/threshold_scale.h"

#include <algorithm>
#include <cmath>

namespace limen {

ThresholdScale::ThresholdScale(const LevelLimits& all) {
  const auto [lowest, highest, higher_is_easier] = all;
  if (lowest >= 0 || highest <= 0) level_sign_ = lowest >= 0 ? 1 : -1;
  direction_ = (higher_is_easier ? 1 : -1) * (is_signed() ? 1 : level_sign_);
  if (is_signed()) unit_ = (highest - lowest) / 5;
}

double ThresholdScale::position(double level) const {
  return direction_ * (is_signed() ? level / unit_ : std::log(std::max(std::abs(level), 1e-200)));
}

double ThresholdScale::level(double position) const {
  return is_signed() ? contrast(position) : level_sign_ * contrast(position);
}

double ThresholdScale::contrast(double distance) const {
  return is_signed() ? direction_ * distance * unit_ : std::exp(direction_ * distance);
}

ThresholdScale::Span ThresholdScale::span_of(const LevelLimits& range) const {
  if (range.min_level > range.max_level) return {0, 0};
  const auto end = [&](double level, double other) {
    return position(level == 0 && !is_signed() ? other / 1000 : level);
  };
  const double first = end(range.min_level, range.max_level);
  const double second = end(range.max_level, range.min_level);
  return {std::min(first, second), std::max(first, second)};
}

}  // namespace limen
