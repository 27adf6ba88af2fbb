#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace limen {

/// A line for each name in a user's table that is probably not meant as one of its own: one that differs from another
/// only in case, a final stop, a no-break space or how its accents are encoded, and one that looks like a spreadsheet's
/// total or mean. `what` is "observer", "stimulus" or "condition".
std::vector<std::string> doubtful_names(const std::vector<std::string>& names, std::string_view what);

}  // namespace limen
