#pragma once

#include <string>

namespace limen {

/// The heading on a page for a column of CSV and JSON: "Lapse rate" for "lapse".
std::string column_heading(const std::string& key);

}  // namespace limen
