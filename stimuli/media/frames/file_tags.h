#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "calibration/colorimetry.h"

// What the readers of all picture formats make of a header's statements.
namespace limen {

/// Refuses a picture past the limits.
void require_picture_size(const std::string& path, std::int64_t width, std::int64_t height);

/// Refuses PQ and HLG. `transfer` is a code point of ITU-T H.273.
void require_standard_dynamic_range(const std::string& path, int transfer);

/// BT.709's, for a code point of ITU-T H.273 that names no others that limen knows.
Primaries primaries_of_code_point(int code_point);

/// Adds a note if a pixel's sides, in any unit, are both given and differ.
void note_pixel_shape(double width, double height, std::vector<std::string>& notes);

}  // namespace limen
