#include "calibration/curve_fit.h"

#include <algorithm>
#include <set>

#include "core/numbers.h"
#include "statistics/least_squares.h"

namespace limen {
namespace {

constexpr int kKnots = 20;
/// The parameters are the log slope at each knot, then the log of gamma.
constexpr int kCurveParameters = kKnots + 1;
constexpr double kUsualGamma = 2.2;

struct CurveProblem {
  const std::vector<LuminanceSample>& points;
  double scale_cd_m2;
  double stiffness;
};

std::vector<double> model_luminances(const std::vector<double>& parameters, double scale_cd_m2) {
  const double gamma = std::exp(std::clamp(parameters[kKnots], -1.0, 2.0));
  std::vector<double> luminances{0};
  double t = 0;
  for (int i = 1; i < GunCurve::kSamples; ++i) {
    // The knots crowd toward black, where displays bend most.
    const double place = std::pow((i - 0.5) / (GunCurve::kSamples - 1), 0.75) * (kKnots - 1);
    const int knot = static_cast<int>(place);
    const double log_slope = std::lerp(parameters[knot], parameters[knot + 1], place - knot);
    t += std::exp(std::clamp(log_slope, -12.0, 6.0)) / (GunCurve::kSamples - 1);
    luminances.push_back(scale_cd_m2 * std::pow(t, gamma));
  }
  return luminances;
}

std::vector<double> curve_residuals(const CurveProblem& problem, const std::vector<double>& parameters) {
  const std::vector<double> model = model_luminances(parameters, problem.scale_cd_m2);
  std::vector<double> residuals;
  residuals.reserve(problem.points.size() + kKnots);
  for (const LuminanceSample& point : problem.points) {
    const double place = point.drive * (GunCurve::kSamples - 1);
    const int below = std::min(static_cast<int>(place), GunCurve::kSamples - 2);
    residuals.push_back((std::lerp(model[below], model[below + 1], place - below) - point.luminance) / point.error);
  }
  for (int knot = 1; knot < kKnots; ++knot)
    residuals.push_back(problem.stiffness * (parameters[knot] - parameters[knot - 1]));
  // This prior is too weak to bias gamma; it only keeps the problem well posed.
  residuals.push_back(0.1 * (parameters[kKnots] - std::log(kUsualGamma)));
  return residuals;
}

/// Improves `parameters` in place, and returns a score for the stiffness: lower is better.
double solve(const CurveProblem& problem, std::vector<double>& parameters) {
  const LeastSquaresResult fit =
      least_squares({.residuals = [&](const std::vector<double>& x) { return curve_residuals(problem, x); }},
                    parameters, {.max_steps = 60, .tolerance = StepTolerance{.step = 1e-5, .gradient = 1e-6}});
  parameters = fit.solution.x;
  if (!present(fit.log_determinant)) return kInfinity;
  // The score is minus twice the log of the marginal likelihood, with the size of the errors profiled out (Wood 2011).
  // The floor on that size keeps noiseless readings from asking for no smoothing at all.
  const auto freedom = static_cast<double>(problem.points.size() - 2);
  return freedom * std::log(square(fit.residual_norm) + 0.01 * freedom) -
         2 * (kKnots - 1) * std::log(problem.stiffness) + fit.log_determinant;
}

/// The model is a straight line between neighbouring samples, so many points there say no more than their mean.
std::vector<LuminanceSample> pooled_by_sample(const std::vector<LuminanceSample>& points) {
  struct Sums {
    double weight = 0;
    double drive = 0;
    double luminance = 0;
  };
  std::vector<Sums> halves(2 * GunCurve::kSamples - 1);
  for (const LuminanceSample& point : points) {
    Sums& sums = halves[static_cast<std::size_t>(point.drive * 2 * (GunCurve::kSamples - 1))];
    const double weight = 1 / square(point.error);
    sums = {sums.weight + weight, sums.drive + weight * point.drive, sums.luminance + weight * point.luminance};
  }
  std::vector<LuminanceSample> pooled;
  for (const Sums& sums : halves) {
    if (sums.weight > 0)
      pooled.push_back({sums.drive / sums.weight, sums.luminance / sums.weight, 1 / std::sqrt(sums.weight)});
  }
  return pooled;
}

}  // namespace

CurveFit fit_gun_curve(const std::vector<LuminanceSample>& all_points) {
  const std::vector<LuminanceSample> points =
      count_of(all_points) > 2 * GunCurve::kSamples ? pooled_by_sample(all_points) : all_points;
  double brightest = 0;
  std::set<double> drives;
  for (const LuminanceSample& point : points) {
    brightest = std::max(brightest, point.luminance);
    drives.insert(point.drive);
  }
  // A few points cannot tell noise from shape, so the curve passes close to all of them.
  const bool sparse = drives.size() < 10;
  // The log slopes do not start at exactly 0, because the finite differences are in proportion to each parameter.
  std::vector<double> parameters(kCurveParameters, 0.05);
  parameters.back() = std::log(kUsualGamma);

  std::vector<double> best;
  double best_score = kInfinity;
  for (const double stiffness : {3000.0, 300.0, 100.0, 30.0, 10.0, 3.0, 1.0, 0.3}) {
    const double score = solve({points, brightest, stiffness}, parameters);
    if (best.empty() || score < best_score || (sparse && stiffness >= 3)) {
      best_score = sparse ? 0 : score;
      best = model_luminances(parameters, brightest);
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
