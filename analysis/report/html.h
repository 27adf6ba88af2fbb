#pragma once

#include "analysis/report/gnuplot.h"
#include "analysis/report/report.h"

namespace limen {

/// One page that needs no other file and runs no script. `drawn` holds the report's figures in order, or is empty.
std::string report_html(const Report& report, const std::vector<DrawnFigure>& drawn, const std::string& file_prefix);

}  // namespace limen
