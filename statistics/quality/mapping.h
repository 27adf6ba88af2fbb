#pragma once

#include <functional>
#include <string>
#include <vector>

namespace limen {

/// A family of curves from a metric's values to scores, which is fitted by least squares.
struct MappingKind {
  std::string name;
  int parameters;
  /// Fits the curve. `x` runs from 0 to 1, and `y` tends to rise with `x`.
  std::function<double(double)> (*fit)(const std::vector<double>& x, const std::vector<double>& y);
};

/// The kinds are a cubic that is monotone over the data's range (the usual mapping), a line, and a logistic function.
const std::vector<MappingKind>& mapping_kinds();

/// Fits a curve from `values` to `scores`. `values` must not all be equal.
std::function<double(double)> fit_mapping(const MappingKind& kind, const std::vector<double>& values,
                                          const std::vector<double>& scores);

}  // namespace limen
