#pragma once

#include <gsl/gsl_errno.h>

#include <memory>
#include <string_view>

#include "core/error.h"
#include "core/numbers.h"

// Every file that calls GSL includes this header, and checks each status and allocation with it. In each check, `task`
// is the subject of the error message, such as "inverting a matrix".
namespace limen {

/// GSL's own error handler aborts the program. This initialiser switches it off once, before main() starts any thread.
inline gsl_error_handler_t* const kReplacedGslHandler = gsl_set_error_handler_off();

/// Fails unless `status` is GSL_SUCCESS.
inline void check_gsl(int status, std::string_view task) {
  if (status != GSL_SUCCESS) fail("{} failed (GSL: {}).", task, gsl_strerror(status));
}

/// Takes ownership of a GSL object. Fails if the object is null, which is how GSL's allocators report any error.
template <typename Object>
std::unique_ptr<Object, void (*)(Object*)> own_gsl(Object* object, void (*release)(Object*), std::string_view task) {
  if (object == nullptr) fail("{} failed (GSL: the size is not valid, or there is no memory).", task);
  return {object, release};
}

/// Calls one of GSL's distribution functions, which have no status and report an error by returning NaN. Fails if
/// finite arguments give NaN. A missing argument gives a missing result.
template <typename Function, typename... Arguments>
double call_gsl_cdf(std::string_view task, Function function, Arguments... arguments) {
  const double value = function(arguments...);
  if (std::isnan(value) && (present(arguments) && ...)) check_gsl(GSL_EDOM, task);
  return value;
}

}  // namespace limen
