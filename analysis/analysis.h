#pragma once

#include "analysis/study/options.h"
#include "journal/collection.h"
#include "reports/report.h"

namespace limen {

/// Analyses a set of journals. Different protocols are reported side by side.
Report analyse(const std::vector<Journal>& journals, const AnalysisOptions& options,
               const std::vector<AppliedAmendment>& amendments = {});

/// The tables of such a report that the terminal shows.
std::vector<std::string> headline_tables();

}  // namespace limen
