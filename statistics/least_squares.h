#pragma once

#include <functional>
#include <variant>
#include <vector>

#include "core/numbers.h"

namespace limen {

/// A sum of squared residuals, to be minimised over x.
struct LeastSquaresProblem {
  std::function<std::vector<double>(const std::vector<double>& x)> residuals;
  /// The derivative of each residual by each element of x, with a row for each residual. It may be approximate. If this
  /// function is empty, the solver takes forward differences, with a step of a millionth of each element of x.
  std::function<std::vector<double>(const std::vector<double>& x)> jacobian;
};

/// The solver has converged when a step lowers the sum of squares by less than `decrease`.
struct DecreaseTolerance {
  double decrease;
};

/// The solver has converged when the relative step or the scaled gradient is this small. These are GSL's xtol and gtol.
struct StepTolerance {
  double step;
  double gradient;
};

struct StoppingRule {
  int max_steps;
  std::variant<DecreaseTolerance, StepTolerance> tolerance;
};

struct LeastSquaresSolution {
  std::vector<double> x;
  bool converged = false;
};

struct LeastSquaresResult {
  LeastSquaresSolution solution;
  /// The Euclidean norm of the residuals at the solution.
  double residual_norm = kMissing;
  /// The natural logarithm of the determinant of JᵀJ, for the Jacobian J at the solution. Missing if JᵀJ is singular.
  double log_determinant = kMissing;
};

/// Minimises the sum of squares by the Levenberg-Marquardt method. The elements of x should have about the same scale.
/// An exception from one of the problem's functions passes through to the caller.
LeastSquaresResult least_squares(const LeastSquaresProblem& problem, std::vector<double> start,
                                 const StoppingRule& stopping);

}  // namespace limen
