#pragma once

#include <string_view>

namespace limen {

enum class Family { kWeibull, kNormal, kLogistic };

/// The names of the families are "weibull", "normal" and "logistic".
Family family_named(std::string_view name);
const char* name_of(Family family);

/// A family's curve at z: F, 1 - F without cancellation, and F's first two derivatives.
struct Sigmoid {
  double f;
  double complement;
  double density;
  double second_derivative;

  static Sigmoid at(Family family, double z);
  /// The z at which F is `f`.
  static double inverse(Family family, double f);
  /// The distance in z from F = 0.25 to F = 0.75.
  static double rise(Family family) { return inverse(family, 0.75) - inverse(family, 0.25); }
};

}  // namespace limen
