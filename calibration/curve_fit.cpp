#include "calibration/curve_fit.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>

#include <algorithm>
#include <memory>
#include <set>

#include "core/numbers.h"

namespace limen {
namespace {

constexpr int kKnots = 20;
/// The parameters are the log slope at each knot, then the log of gamma.
constexpr int kCurveParameters = kKnots + 1;
constexpr double kUsualGamma = 2.2;

struct CurveProblem {
  const std::vector<CurvePoint>& points;
  double scale_cd_m2;
  double stiffness;
};

std::vector<double> model_luminances(const gsl_vector* parameters, double scale_cd_m2) {
  const double gamma = std::exp(std::clamp(gsl_vector_get(parameters, kKnots), -1.0, 2.0));
  std::vector<double> luminances{0};
  double t = 0;
  for (int i = 1; i < GunCurve::kSamples; ++i) {
    // The knots crowd toward black, where displays bend most.
    const double place = std::pow((i - 0.5) / (GunCurve::kSamples - 1), 0.75) * (kKnots - 1);
    const int knot = static_cast<int>(place);
    const double log_slope =
        std::lerp(gsl_vector_get(parameters, knot), gsl_vector_get(parameters, knot + 1), place - knot);
    t += std::exp(std::clamp(log_slope, -12.0, 6.0)) / (GunCurve::kSamples - 1);
    luminances.push_back(scale_cd_m2 * std::pow(t, gamma));
  }
  return luminances;
}

int curve_residuals(const gsl_vector* parameters, void* data, gsl_vector* residuals) {
  const auto& problem = *static_cast<const CurveProblem*>(data);
  const std::vector<double> model = model_luminances(parameters, problem.scale_cd_m2);
  std::size_t row = 0;
  for (const CurvePoint& point : problem.points) {
    const double place = point.drive * (GunCurve::kSamples - 1);
    const int below = std::min(static_cast<int>(place), GunCurve::kSamples - 2);
    gsl_vector_set(residuals, row++,
                   (std::lerp(model[below], model[below + 1], place - below) - point.luminance) / point.error);
  }
  for (int knot = 1; knot < kKnots; ++knot) {
    gsl_vector_set(residuals, row++,
                   problem.stiffness * (gsl_vector_get(parameters, knot) - gsl_vector_get(parameters, knot - 1)));
  }
  // Too weak to bias gamma; it only keeps the problem well posed.
  gsl_vector_set(residuals, row, 0.1 * (gsl_vector_get(parameters, kKnots) - std::log(kUsualGamma)));
  return GSL_SUCCESS;
}

/// Improves `parameters` in place, and returns a score for the stiffness: lower is better.
double solve(CurveProblem problem, gsl_vector* parameters) {
  const std::size_t points = problem.points.size();
  gsl_multifit_nlinear_fdf function{
      .f = curve_residuals, .n = points + kKnots, .p = kCurveParameters, .params = &problem};
  gsl_multifit_nlinear_parameters options = gsl_multifit_nlinear_default_parameters();
  options.scale = gsl_multifit_nlinear_scale_levenberg;
  options.h_df = 1e-6;
  const std::unique_ptr<gsl_multifit_nlinear_workspace, decltype(&gsl_multifit_nlinear_free)> solver(
      gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &options, function.n, function.p),
      gsl_multifit_nlinear_free);
  gsl_multifit_nlinear_init(parameters, &function, solver.get());
  int reason = 0;
  gsl_multifit_nlinear_driver(60, 1e-5, 1e-6, 0, nullptr, nullptr, &reason, solver.get());
  gsl_vector_memcpy(parameters, solver->x);

  // Minus twice the log of the marginal likelihood, with the size of the errors profiled out (Wood 2011). The floor on
  // that size keeps noiseless readings from asking for no smoothing at all.
  std::vector<double> storage(std::size_t{kCurveParameters} * kCurveParameters);
  gsl_matrix_view curvature = gsl_matrix_view_array(storage.data(), kCurveParameters, kCurveParameters);
  gsl_blas_dsyrk(CblasLower, CblasTrans, 1, gsl_multifit_nlinear_jac(solver.get()), 0, &curvature.matrix);
  if (gsl_linalg_cholesky_decomp1(&curvature.matrix) != GSL_SUCCESS) return kInfinity;
  const auto freedom = static_cast<double>(points - 2);
  double score = freedom * std::log(square(gsl_blas_dnrm2(solver->f)) + 0.01 * freedom) -
                 2 * (kKnots - 1) * std::log(problem.stiffness);
  for (int i = 0; i < kCurveParameters; ++i) score += 2 * std::log(gsl_matrix_get(&curvature.matrix, i, i));
  return score;
}

/// The model is a straight line between neighbouring samples, so many points there say no more than their mean.
std::vector<CurvePoint> pooled_by_sample(const std::vector<CurvePoint>& points) {
  struct Sums {
    double weight = 0;
    double drive = 0;
    double luminance = 0;
  };
  std::vector<Sums> halves(2 * GunCurve::kSamples - 1);
  for (const CurvePoint& point : points) {
    Sums& sums = halves[static_cast<std::size_t>(point.drive * 2 * (GunCurve::kSamples - 1))];
    const double weight = 1 / square(point.error);
    sums = {sums.weight + weight, sums.drive + weight * point.drive, sums.luminance + weight * point.luminance};
  }
  std::vector<CurvePoint> pooled;
  for (const Sums& sums : halves) {
    if (sums.weight > 0)
      pooled.push_back({sums.drive / sums.weight, sums.luminance / sums.weight, 1 / std::sqrt(sums.weight)});
  }
  return pooled;
}

}  // namespace

CurveFit fit_gun_curve(const std::vector<CurvePoint>& all_points) {
  const std::vector<CurvePoint> points =
      count_of(all_points) > 2 * GunCurve::kSamples ? pooled_by_sample(all_points) : all_points;
  gsl_set_error_handler_off();
  double brightest = 0;
  std::set<double> drives;
  for (const CurvePoint& point : points) {
    brightest = std::max(brightest, point.luminance);
    drives.insert(point.drive);
  }
  // A few points cannot tell noise from shape, so the curve passes close to all of them.
  const bool sparse = drives.size() < 10;
  // Not exactly zero: GSL takes its finite differences in proportion to each parameter.
  std::vector<double> values(kCurveParameters, 0.05);
  values.back() = std::log(kUsualGamma);
  gsl_vector_view parameters = gsl_vector_view_array(values.data(), values.size());

  std::vector<double> best;
  double best_score = kInfinity;
  for (const double stiffness : {3000.0, 300.0, 100.0, 30.0, 10.0, 3.0, 1.0, 0.3}) {
    const double score = solve({points, brightest, stiffness}, &parameters.vector);
    if (best.empty() || score < best_score || (sparse && stiffness >= 3)) {
      best_score = sparse ? 0 : score;
      best = model_luminances(&parameters.vector, brightest);
    }
  }
  const double peak = best.back();
  // A trace of a straight line keeps a dead toe strictly rising. The rounding keeps the profile's file short.
  for (int i = 0; i < GunCurve::kSamples; ++i) {
    best[i] = std::round(1e10 * std::lerp(best[i] / peak, i / (GunCurve::kSamples - 1.0), 1e-6)) / 1e10;
  }
  return {GunCurve(std::move(best)), peak};
}

}  // namespace limen
