#pragma once

#include "reports/report.h"

namespace limen {

/// An array with an object for each row. All of the objects have the same keys.
Json table_json(const ResultTable& table);
/// The report's tables by name, with `captions`, `findings`, `warnings` and `notes`.
Json report_json(const Report& report);

}  // namespace limen
