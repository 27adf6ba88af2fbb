#pragma once

#include "core/parameter.h"

namespace limen {

/// A table of conditions as the list of objects that a protocol would hold, with each value's line. Its headings are
/// the names of `parameters`, in any case. An empty cell leaves the value as the stimulus has it.
Json read_condition_table(const std::string& path, const Parameters& parameters);

}  // namespace limen
