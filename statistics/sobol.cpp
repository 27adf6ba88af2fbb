#include "statistics/sobol.h"

#include <gsl/gsl_qrng.h>

#include "statistics/gsl_checks.h"

namespace limen {

std::vector<std::vector<double>> sobol_points(int count, int dimensions) {
  constexpr std::string_view kTask = "generating Sobol points";
  // GSL's allocator ignores an error from its own initialisation, and would return a generator that overruns its state.
  if (dimensions > static_cast<int>(gsl_qrng_sobol->max_dimension)) check_gsl(GSL_EINVAL, kTask);
  const auto generator = own_gsl(gsl_qrng_alloc(gsl_qrng_sobol, dimensions), gsl_qrng_free, kTask);
  std::vector<std::vector<double>> points(count, std::vector<double>(dimensions));
  for (std::vector<double>& point : points) check_gsl(gsl_qrng_get(generator.get(), point.data()), kTask);
  return points;
}

}  // namespace limen
