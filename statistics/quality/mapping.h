#pragma once

#include <functional>
#include <string>
#include <vector>

namespace limen {

/// A family of curves from a metric's values to scores, which is fitted by least squares.
struct MappingKind {
  std::string name;
  int parameters;
  /// `x` runs from 0 to 1, and `y` rises with it on the whole.
  std::function<double(double)> (*fit)(const std::vector<double>& x, const std::vector<double>& y);
};

/// A cubic that never falls over the data's range, which is the usual one; a line; and a logistic.
const std::vector<MappingKind>& mapping_kinds();

/// The fitted curve. `values` must not all be equal.
std::function<double(double)> fit_mapping(const MappingKind& kind, const std::vector<double>& values,
                                          const std::vector<double>& scores);

}  // namespace limen
