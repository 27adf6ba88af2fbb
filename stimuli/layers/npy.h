#pragma once

#include <string>
#include <string_view>

#include "core/image.h"

namespace limen {

/// A 2-D array in NumPy's .npy format, versions 1 to 3, with row 0 at the top: booleans, integers, or floats of 16, 32
/// or 64 bits, in either byte order, in C or Fortran order. It may be as large as a picture (core/limits.h). Refuses
/// anything else, and any value that is not finite in single precision. `file` names it in messages.
Image parse_npy(std::string_view bytes, const std::string& file);
Image read_npy(const std::string& path);

}  // namespace limen
