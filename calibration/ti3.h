#pragma once

#include "calibration/readings.h"

namespace limen {

/// Reads the first table of an ArgyllCMS .ti3 file of a display.
ReadingSet parse_ti3(const std::string& text, const std::string& file);

}  // namespace limen
