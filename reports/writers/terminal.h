#pragma once

#include "reports/report.h"

namespace limen {

/// A table in aligned columns, without those that are empty or too long. A `study` follows the title.
std::string table_text(const ResultTable& table, const std::string& study = "");
/// The report's findings, and those of its tables that are named.
std::string report_text(const Report& report, const std::vector<std::string>& table_names);

}  // namespace limen
