#pragma once

#include <cmath>
#include <limits>
#include <numbers>

namespace limen {

/// A value that does not exist. It is written as null in JSON and as an empty cell in CSV.
inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kPi = std::numbers::pi;

inline bool present(double value) { return std::isfinite(value); }
constexpr double square(double value) { return value * value; }
constexpr double radians(double degrees) { return degrees * kPi / 180; }
inline int nearest_int(double value) { return static_cast<int>(std::lround(value)); }

template <typename Container>
int count_of(const Container& container) {
  return static_cast<int>(container.size());
}

/// Rises from 0 at or below t = 0 to 1 at or above t = 1.
inline double raised_cosine(double t) {
  if (t <= 0) return 0;
  return t >= 1 ? 1 : 0.5 - 0.5 * std::cos(kPi * t);
}

/// Halves the interval between a value that passes and one that does not, and returns the last that passed.
template <typename Test>
double bisect(double passing, double failing, int halvings, Test passes) {
  for (int i = 0; i < halvings; ++i) {
    const double middle = (passing + failing) / 2;
    (passes(middle) ? passing : failing) = middle;
  }
  return passing;
}

}  // namespace limen
