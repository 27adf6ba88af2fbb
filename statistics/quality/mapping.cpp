#include "statistics/quality/mapping.h"

#include <gsl/gsl_multifit.h>
#include <gsl/gsl_multimin.h>

#include <algorithm>
#include <array>

#include "statistics/gsl_checks.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

using Function = std::function<double(double)>;
using Samples = std::vector<double>;
/// The coefficients of a cubic, starting with the constant term.
using Cubic = std::array<double, 4>;

constexpr std::string_view kMappingTask = "fitting a mapping from a metric to the scores";

struct Fitted {
  Function curve;
  double squared_error = kInfinity;
};

/// Fits an offset and a gain to `shape` by least squares. The gain is not negative.
Fitted scaled_to_fit(const Function& shape, const Samples& x, const Samples& y) {
  Samples shaped(x.size());
  std::ranges::transform(x, shaped.begin(), shape);
  const double centre = mean(shaped);
  const double level = mean(y);
  double spread = 0;
  double product = 0;
  double total = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    spread += square(shaped[i] - centre);
    product += (shaped[i] - centre) * (y[i] - level);
    total += square(y[i] - level);
  }
  const double gain = spread > 0 ? std::max(0.0, product / spread) : 0;
  return {[=](double at) { return level + gain * (shape(at) - centre); }, total - gain * product};
}

/// The location of the minimum of a function of one or two variables, by the Nelder-Mead simplex method.
Samples minimised(const std::function<double(const Samples&)>& cost, Samples start, double step) {
  constexpr int kMostSteps = 1000;
  const std::size_t count = start.size();
  const auto values_of = [](const gsl_vector* vector) { return Samples(vector->data, vector->data + vector->size); };
  std::function<double(const gsl_vector*)> call = [&](const gsl_vector* at) { return cost(values_of(at)); };
  gsl_multimin_function function{
      [](const gsl_vector* at, void* data) { return (*static_cast<decltype(call)*>(data))(at); }, count, &call};
  const auto simplex = own_gsl(gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, count),
                               gsl_multimin_fminimizer_free, kMappingTask);
  Samples steps(count, step);
  const gsl_vector_view from = gsl_vector_view_array(start.data(), count);
  const gsl_vector_view sizes = gsl_vector_view_array(steps.data(), count);
  check_gsl(gsl_multimin_fminimizer_set(simplex.get(), &function, &from.vector, &sizes.vector), kMappingTask);
  int taken = 0;
  do {
    check_gsl(gsl_multimin_fminimizer_iterate(simplex.get()), kMappingTask);
  } while (simplex->size > 1e-7 && ++taken < kMostSteps);
  return values_of(simplex->x);
}

double value_at(const Cubic& cubic, double x) { return cubic[0] + x * (cubic[1] + x * (cubic[2] + x * cubic[3])); }

bool is_monotone(const Cubic& cubic) {
  const auto slope = [&](double x) { return cubic[1] + x * (2 * cubic[2] + 3 * x * cubic[3]); };
  const double turn = cubic[3] > 0 ? std::clamp(-cubic[2] / (3 * cubic[3]), 0.0, 1.0) : 0;
  return std::min({slope(0), slope(1), slope(turn)}) >=
         -1e-9 * (std::abs(cubic[1]) + std::abs(cubic[2]) + std::abs(cubic[3]));
}

/// The least-squares combination of the cubics in `basis`. Its error is infinite if the combination is not monotone.
Fitted best_sum_of(const std::vector<Cubic>& basis, const Samples& x, const Samples& y) {
  const std::size_t terms = basis.size();
  Samples design;
  for (const double at : x) {
    for (const Cubic& term : basis) design.push_back(value_at(term, at));
  }
  Samples weights(terms);
  Samples covariance(terms * terms);
  const gsl_matrix_view design_view = gsl_matrix_view_array(design.data(), x.size(), terms);
  const gsl_vector_const_view y_view = gsl_vector_const_view_array(y.data(), y.size());
  gsl_vector_view weight_view = gsl_vector_view_array(weights.data(), terms);
  gsl_matrix_view covariance_view = gsl_matrix_view_array(covariance.data(), terms, terms);
  const auto work = own_gsl(gsl_multifit_linear_alloc(x.size(), terms), gsl_multifit_linear_free, kMappingTask);
  double squared_error = 0;
  std::size_t rank = 0;
  check_gsl(gsl_multifit_linear_tsvd(&design_view.matrix, &y_view.vector, 1e-10, &weight_view.vector,
                                     &covariance_view.matrix, &squared_error, &rank, work.get()),
            kMappingTask);
  Cubic sum{};
  for (std::size_t term = 0; term < terms; ++term) {
    for (std::size_t power = 0; power < sum.size(); ++power) sum.at(power) += weights[term] * basis[term].at(power);
  }
  squared_error = 0;
  for (std::size_t i = 0; i < x.size(); ++i) squared_error += square(value_at(sum, x[i]) - y[i]);
  return is_monotone(sum) ? Fitted{[sum](double at) { return value_at(sum, at); }, squared_error} : Fitted();
}

/// The slope of the best monotone cubic is 0 nowhere, at one end, at both ends, or at one interior point. Each case is
/// tried.
Function fit_monotone_cubic(const Samples& x, const Samples& y) {
  constexpr int kStarts = 100;
  constexpr Cubic kOne{1, 0, 0, 0};
  const auto flat_at = [&](double place) {
    return scaled_to_fit(
        [middle = std::clamp(place, 0.0, 1.0)](double at) { return (at - middle) * square(at - middle); }, x, y);
  };
  Samples errors;
  for (int i = 0; i <= kStarts; ++i) errors.push_back(flat_at(1.0 * i / kStarts).squared_error);
  const double start = static_cast<double>(std::ranges::min_element(errors) - errors.begin()) / kStarts;
  const std::array cases{best_sum_of({kOne, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}, x, y),
                         best_sum_of({kOne, {0, 0, 1, 0}, {0, 0, 0, 1}}, x, y),
                         best_sum_of({kOne, {0, -2, 1, 0}, {0, -3, 0, 1}}, x, y),
                         best_sum_of({kOne, {0, 0, 3, -2}}, x, y),
                         flat_at(minimised([&](const Samples& at) { return flat_at(at[0]).squared_error; }, {start},
                                           (start < 0.5 ? 0.5 : -0.5) / kStarts)[0])};
  return std::ranges::min_element(cases, {}, &Fitted::squared_error)->curve;
}

Function fit_line(const Samples& x, const Samples& y) {
  const double sign = pearson_r(x, y) < 0 ? -1 : 1;
  return scaled_to_fit([sign](double at) { return sign * at; }, x, y).curve;
}

/// The best fit may be a limit of logistic functions, such as an exponential. The result then approximates that limit.
Function fit_logistic(const Samples& x, const Samples& y) {
  const auto logistic = [&](const Samples& shape) {
    const double middle = std::clamp(shape[0], -30.0, 30.0);
    const double width = std::max(std::exp(std::clamp(shape[1], -7.0, 5.0)), std::abs(middle) / 100);
    // The curve is computed from the nearer asymptote, so that a far tail keeps its precision.
    const double side = middle > 0.5 ? 1 : -1;
    return scaled_to_fit([=](double at) { return side / (1 + std::exp(side * (middle - at) / width)); }, x, y);
  };
  const auto cost = [&](const Samples& shape) { return logistic(shape).squared_error; };
  Fitted best;
  for (const double log_width : {-4.0, -2.5, -1.0}) {
    Samples start{0.5, log_width};
    for (int tenth = 0; tenth <= 10; ++tenth) {
      if (const Samples other{tenth / 10.0, log_width}; cost(other) < cost(start)) start = other;
    }
    if (Fitted fitted = logistic(minimised(cost, start, 0.1)); fitted.squared_error < best.squared_error)
      best = std::move(fitted);
  }
  return best.curve;
}

}  // namespace

const std::vector<MappingKind>& mapping_kinds() {
  static const std::vector<MappingKind> kinds{
      {"monotone_cubic", 4, fit_monotone_cubic}, {"linear", 2, fit_line}, {"logistic4", 4, fit_logistic}};
  return kinds;
}

Function fit_mapping(const MappingKind& kind, const Samples& values, const Samples& scores) {
  auto [from, to] = std::ranges::minmax(values);
  if (spearman_r(values, scores) < 0) std::swap(from, to);
  const auto unit = [from = from, to = to](double value) { return (value - from) / (to - from); };
  Samples x(values.size());
  std::ranges::transform(values, x.begin(), unit);
  return [unit, curve = kind.fit(x, scores)](double value) { return curve(unit(value)); };
}

}  // namespace limen
