#include "statistics/least_squares.h"

#include <gmock/gmock.h>

#include "core/error.h"

namespace limen::test {
namespace {

constexpr StoppingRule kUntilSmallStep{.max_steps = 50, .tolerance = StepTolerance{.step = 1e-9, .gradient = 1e-9}};
constexpr StoppingRule kUntilSmallDecrease{.max_steps = 50, .tolerance = DecreaseTolerance{1e-14}};

/// The residuals of a line through (0, 1), (1, 2) and (2, 5). The best is 2/3 + 2 t, and JᵀJ has a determinant of 6.
std::vector<double> line_residuals(const std::vector<double>& x) {
  return {x[0] - 1, x[0] + x[1] - 2, x[0] + 2 * x[1] - 5};
}

std::vector<double> line_jacobian(const std::vector<double>& /*x*/) { return {1, 0, 1, 1, 1, 2}; }

TEST(LeastSquares, FitsALineByEitherJacobianAndEitherRule) {
  for (const LeastSquaresProblem& problem : {LeastSquaresProblem{line_residuals}, {line_residuals, line_jacobian}}) {
    for (const StoppingRule& stopping : {kUntilSmallStep, kUntilSmallDecrease}) {
      const LeastSquaresResult fit = least_squares(problem, {5, 5}, stopping);
      EXPECT_TRUE(fit.solution.converged);
      EXPECT_NEAR(fit.solution.x[0], 2.0 / 3, 1e-6);
      EXPECT_NEAR(fit.solution.x[1], 2, 1e-6);
      EXPECT_NEAR(fit.residual_norm, std::sqrt(2.0 / 3), 1e-9);
      EXPECT_NEAR(fit.log_determinant, std::log(6), 1e-6);
    }
  }
}

TEST(LeastSquares, SaysWhenItRanOutOfSteps) {
  const StoppingRule one_step{.max_steps = 1, .tolerance = DecreaseTolerance{1e-14}};
  EXPECT_FALSE(least_squares({line_residuals}, {5, 5}, one_step).solution.converged);
}

TEST(LeastSquares, AnUnusedUnknownLeavesNoDeterminant) {
  EXPECT_TRUE(std::isnan(least_squares({line_residuals}, {5, 5, 5}, kUntilSmallStep).log_determinant));
}

TEST(LeastSquares, PassesOnAnExceptionFromTheProblem) {
  // The calls are, in order: to count the residuals, at the start, for two differences, and for the first step.
  for (int failing_call = 1; failing_call <= 5; ++failing_call) {
    int calls = 0;
    const auto residuals = [&](const std::vector<double>& x) {
      if (++calls == failing_call) refuse("out of range");
      return line_residuals(x);
    };
    EXPECT_THROW(least_squares({residuals}, {5, 5}, kUntilSmallStep), InputError);
  }
}

TEST(LeastSquares, AProblemOfTheWrongShapeIsAnError) {
  const auto fails = testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("the least-squares fit failed"));
  EXPECT_THAT([] { least_squares({line_residuals}, {1, 1, 1, 1}, kUntilSmallStep); }, fails);
  EXPECT_THAT([] { least_squares({line_residuals, line_residuals}, {1, 1}, kUntilSmallStep); }, fails);
}

}  // namespace
}  // namespace limen::test
