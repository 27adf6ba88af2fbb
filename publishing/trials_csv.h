#pragma once

#include "journal/records.h"
#include "publishing/redaction.h"
#include "reports/result_column.h"

namespace limen {

struct TrialsCsv {
  std::vector<ResultColumn> columns;
  std::string text;
};

/// The table of trials as CSV. With `redact`, its cells do not say where the lab's files are.
TrialsCsv trials_csv(const std::vector<Journal>& journals, const PathRedactor* redact = nullptr);

}  // namespace limen
