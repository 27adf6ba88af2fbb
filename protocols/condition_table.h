#pragma once

#include "core/parameter.h"

namespace limen {

/// A table of conditions as the list of objects that a protocol would hold, with each value's line. Its headings are
/// the names of `parameters`, in any case. An empty cell leaves the value as the stimulus has it. Any other column is
/// the researcher's own and goes into "info", unless its heading looks like a misspelt or misplaced key.
Json read_condition_table(const std::string& path, const std::string& sheet, const Parameters& parameters,
                          std::vector<std::string>& notes);

}  // namespace limen
