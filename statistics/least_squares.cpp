#include "statistics/least_squares.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_multifit_nlinear.h>

#include <exception>
#include <memory>

#include "core/numbers.h"

namespace limen {
namespace {

/// Keeps exceptions out of GSL's C frames.
struct GuardedProblem {
  const LeastSquaresProblem& problem;
  std::exception_ptr failure;

  template <typename Work>
  static int run(void* self, const gsl_vector* x, Work work) {
    auto& guarded = *static_cast<GuardedProblem*>(self);
    try {
      if (!guarded.failure) work(guarded.problem, std::vector<double>(x->data, x->data + x->size));
    } catch (...) {
      guarded.failure = std::current_exception();
    }
    return guarded.failure ? GSL_EBADFUNC : GSL_SUCCESS;
  }
};

int guarded_residuals(const gsl_vector* x, void* self, gsl_vector* result) {
  return GuardedProblem::run(self, x, [&](const LeastSquaresProblem& problem, const std::vector<double>& at) {
    const std::vector<double> residuals = problem.residuals(at);
    std::copy(residuals.begin(), residuals.end(), result->data);
  });
}

int guarded_jacobian(const gsl_vector* x, void* self, gsl_matrix* result) {
  return GuardedProblem::run(self, x, [&](const LeastSquaresProblem& problem, const std::vector<double>& at) {
    const std::vector<double> jacobian = problem.jacobian(at);
    std::copy(jacobian.begin(), jacobian.end(), result->data);
  });
}

}  // namespace

LeastSquaresSolution least_squares(const LeastSquaresProblem& problem, std::vector<double> start, double least_gain,
                                   int most_steps) {
  GuardedProblem guarded{problem};
  gsl_multifit_nlinear_fdf function{.f = guarded_residuals,
                                    .df = guarded_jacobian,
                                    .n = problem.residuals(start).size(),
                                    .p = start.size(),
                                    .params = &guarded};
  gsl_multifit_nlinear_parameters options = gsl_multifit_nlinear_default_parameters();
  options.scale = gsl_multifit_nlinear_scale_levenberg;
  const std::unique_ptr<gsl_multifit_nlinear_workspace, decltype(&gsl_multifit_nlinear_free)> solver(
      gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &options, function.n, function.p),
      gsl_multifit_nlinear_free);
  const gsl_vector_view x = gsl_vector_view_array(start.data(), start.size());
  gsl_multifit_nlinear_init(&x.vector, &function, solver.get());
  LeastSquaresSolution solution;
  for (int step = 0; step < most_steps && !solution.converged && !guarded.failure; ++step) {
    const double before = square(gsl_blas_dnrm2(solver->f));
    gsl_multifit_nlinear_iterate(solver.get());
    solution.converged = before - square(gsl_blas_dnrm2(solver->f)) < least_gain;
  }
  if (guarded.failure) std::rethrow_exception(guarded.failure);
  solution.x.assign(solver->x->data, solver->x->data + start.size());
  return solution;
}

}  // namespace limen
