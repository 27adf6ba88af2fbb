#include "statistics/least_squares.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>

#include <exception>

#include "statistics/gsl_checks.h"

namespace limen {
namespace {

constexpr std::string_view kLeastSquaresTask = "the least-squares fit";

std::vector<double> elements_of(const gsl_vector* vector) {
  std::vector<double> elements(vector->size);
  for (std::size_t i = 0; i < elements.size(); ++i) elements[i] = gsl_vector_get(vector, i);
  return elements;
}

/// Holds an exception from the problem's functions until GSL has returned, because it must not pass through C code.
struct GuardedProblem {
  const LeastSquaresProblem& problem;
  std::exception_ptr failure;

  template <typename Work>
  static int run(void* self, Work work) {
    auto& guarded = *static_cast<GuardedProblem*>(self);
    try {
      if (!guarded.failure) work(guarded.problem);
    } catch (...) {
      guarded.failure = std::current_exception();
    }
    return guarded.failure ? GSL_EBADFUNC : GSL_SUCCESS;
  }

  void check(int status) const {
    if (failure) std::rethrow_exception(failure);
    check_gsl(status, kLeastSquaresTask);
  }
};

int guarded_residuals(const gsl_vector* x, void* self, gsl_vector* result) {
  return GuardedProblem::run(self, [&](const LeastSquaresProblem& problem) {
    const std::vector<double> residuals = problem.residuals(elements_of(x));
    // For a finite difference, `result` is a column of the Jacobian, so its elements are not adjacent in memory.
    const gsl_vector_const_view view = gsl_vector_const_view_array(residuals.data(), residuals.size());
    check_gsl(gsl_vector_memcpy(result, &view.vector), kLeastSquaresTask);
  });
}

int guarded_jacobian(const gsl_vector* x, void* self, gsl_matrix* result) {
  return GuardedProblem::run(self, [&](const LeastSquaresProblem& problem) {
    const std::vector<double> jacobian = problem.jacobian(elements_of(x));
    const gsl_matrix_const_view view = gsl_matrix_const_view_array(jacobian.data(), jacobian.size() / x->size, x->size);
    check_gsl(gsl_matrix_memcpy(result, &view.matrix), kLeastSquaresTask);
  });
}

bool meets(const StepTolerance& tolerance, const gsl_multifit_nlinear_workspace& solver) {
  int reason = 0;
  const int status = gsl_multifit_nlinear_test(tolerance.step, tolerance.gradient, 0, &reason, &solver);
  if (status != GSL_CONTINUE) check_gsl(status, kLeastSquaresTask);
  return status == GSL_SUCCESS;
}

/// The log determinant of JᵀJ, from its Cholesky factor. Missing if JᵀJ is singular.
double log_gram_determinant(const gsl_matrix* jacobian) {
  const std::size_t size = jacobian->size2;
  std::vector<double> gram(size * size);
  gsl_matrix_view view = gsl_matrix_view_array(gram.data(), size, size);
  check_gsl(gsl_blas_dsyrk(CblasLower, CblasTrans, 1, jacobian, 0, &view.matrix), kLeastSquaresTask);
  const int status = gsl_linalg_cholesky_decomp1(&view.matrix);
  if (status == GSL_EDOM) return kMissing;
  check_gsl(status, kLeastSquaresTask);
  double sum = 0;
  for (std::size_t i = 0; i < size; ++i) sum += 2 * std::log(gram[i * size + i]);
  return sum;
}

}  // namespace

LeastSquaresResult least_squares(const LeastSquaresProblem& problem, std::vector<double> start,
                                 const StoppingRule& stopping) {
  GuardedProblem guarded{problem};
  gsl_multifit_nlinear_fdf function{.f = guarded_residuals,
                                    .df = problem.jacobian ? guarded_jacobian : nullptr,
                                    .n = problem.residuals(start).size(),
                                    .p = start.size(),
                                    .params = &guarded};
  gsl_multifit_nlinear_parameters options = gsl_multifit_nlinear_default_parameters();
  options.scale = gsl_multifit_nlinear_scale_levenberg;
  options.h_df = 1e-6;
  const auto solver = own_gsl(gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &options, function.n, function.p),
                              gsl_multifit_nlinear_free, kLeastSquaresTask);
  const gsl_vector_view x = gsl_vector_view_array(start.data(), start.size());
  guarded.check(gsl_multifit_nlinear_init(&x.vector, &function, solver.get()));

  bool converged = false;
  for (int step = 0; step < stopping.max_steps && !converged; ++step) {
    const double before = square(gsl_blas_dnrm2(solver->f));
    const int status = gsl_multifit_nlinear_iterate(solver.get());
    // To find no better point is not a failure: it is what happens at the minimum.
    const bool stalled = status == GSL_ENOPROG;
    guarded.check(stalled ? GSL_SUCCESS : status);
    if (const auto* tolerance = std::get_if<DecreaseTolerance>(&stopping.tolerance)) {
      converged = before - square(gsl_blas_dnrm2(solver->f)) < tolerance->decrease;
    } else {
      converged = meets(std::get<StepTolerance>(stopping.tolerance), *solver);
      if (stalled && step == 0) break;
    }
  }
  return {.solution = {.x = elements_of(solver->x), .converged = converged},
          .residual_norm = gsl_blas_dnrm2(solver->f),
          .log_determinant = log_gram_determinant(solver->J)};
}

}  // namespace limen
