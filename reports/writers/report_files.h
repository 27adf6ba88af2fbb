#pragma once

#include "reports/report.h"

namespace limen {

/// Writes the page to `html_path`, and beside it each figure as SVG and PDF and each table as CSV, with `prefix` before
/// their names. The page needs none of those files. If gnuplot cannot draw, the report says so and has no figures.
void write_report(Report& report, const std::string& html_path, const std::string& prefix = "");
/// The report's page alone, with no files beside it.
std::string report_page(Report& report);

}  // namespace limen
