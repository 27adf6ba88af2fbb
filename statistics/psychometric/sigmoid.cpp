#include "statistics/psychometric/sigmoid.h"

#include <algorithm>

#include "statistics/statistics.h"

namespace limen {

Family family_named(std::string_view name) {
  if (name == "normal") return Family::kNormal;
  return name == "logistic" ? Family::kLogistic : Family::kWeibull;
}

const char* name_of(Family family) {
  if (family == Family::kNormal) return "normal";
  return family == Family::kLogistic ? "logistic" : "weibull";
}

Sigmoid Sigmoid::at(Family family, double z) {
  z = std::clamp(z, -600.0, 600.0);
  if (family == Family::kWeibull) {
    const double hazard = std::exp(z);
    const double complement = hazard < 700 ? std::exp(-hazard) : 0;
    return {.f = hazard < 1e-5 ? hazard * (1 - hazard / 2) : 1 - complement,
            .complement = complement,
            .density = hazard * complement,
            .second_derivative = hazard * complement * (1 - hazard)};
  }
  // The smaller tail is computed directly, and the larger tail is its complement.
  const double tail = family == Family::kNormal ? normal_cdf(-std::abs(z)) : 1 / (1 + std::exp(std::abs(z)));
  const double f = z < 0 ? tail : 1 - tail;
  const double complement = z < 0 ? 1 - tail : tail;
  if (family == Family::kLogistic)
    return {.f = f,
            .complement = complement,
            .density = f * complement,
            .second_derivative = f * complement * (complement - f)};
  const double density = std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  return {.f = f, .complement = complement, .density = density, .second_derivative = -z * density};
}

double Sigmoid::inverse(Family family, double f) {
  if (family == Family::kNormal) return normal_quantile(f);
  return family == Family::kLogistic ? std::log(f / (1 - f)) : std::log(-std::log1p(-f));
}

}  // namespace limen
