#pragma once

#include <optional>

#include "reports/report.h"
#include "reports/writers/gnuplot.h"

namespace limen {

/// One page that needs no other file and runs no script. `drawn` holds the report's figures in order, or is empty.
/// With `file_prefix`, it names the CSV and PDF files that stand beside it.
std::string report_html(const Report& report, const std::vector<DrawnFigure>& drawn,
                        const std::optional<std::string>& file_prefix);

}  // namespace limen
