#pragma once

#include <vector>

namespace limen {

/// The first `count` points of the Sobol sequence, which cover the unit cube evenly. Each point has `dimensions`
/// coordinates between 0 and 1. Fails above 40 dimensions.
std::vector<std::vector<double>> sobol_points(int count, int dimensions);

}  // namespace limen
