#pragma once

#include <functional>
#include <vector>

namespace limen {

/// A sum of squares to be made least.
struct LeastSquaresProblem {
  std::function<std::vector<double>(const std::vector<double>& x)> residuals;
  /// Row by row: each residual's derivative by each element of x. It may be approximate.
  std::function<std::vector<double>(const std::vector<double>& x)> jacobian;
};

struct LeastSquaresSolution {
  std::vector<double> x;
  bool converged = false;
};

/// By Levenberg and Marquardt, for elements of x that have about the same scale. It stops when a step lowers the sum by
/// less than `least_gain`. Exceptions from the problem pass through.
LeastSquaresSolution least_squares(const LeastSquaresProblem& problem, std::vector<double> start, double least_gain,
                                   int most_steps);

}  // namespace limen
