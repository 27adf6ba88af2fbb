#pragma once

#include "core/label.h"
#include "reports/result_table.h"
#include "statistics/statistics.h"

// The sentence that opens a report. Each starts with a capital that may be lowered.
namespace limen {

/// "1.52 (95% interval 1.2 to 1.93)", with any unit after the value.
std::string estimate_words(const Interval& estimate, const std::string& unit = "");
/// A condition's plain name, in quotation marks.
std::string quoted_name(const ConditionLabel& label);

/// "The threshold ranged from ... in “a” to ... in “b”.", from a table with a row for each condition or stimulus.
std::string range_finding(const ResultTable& table, const ResultColumn& column, const std::string& noun,
                          const std::string& unit = "");

}  // namespace limen
