#pragma once

#include "journal/records.h"
#include "reports/result_table.h"

namespace limen {

/// Whether a value is null, 0, false or empty. A journal that is older than a key ran as if the key had such a value.
bool is_off(const Json& value);
/// Whether a stimulus's key has a value that leaves the stimulus as it would be without it.
bool is_neutral(std::string_view key, const Json& value);
/// Whether two objects give a key the same value, or one lacks it and it is neutral in the other.
bool agree_on(const Json& first, const Json& second, std::string_view key);

/// A key in which the conditions differ.
struct Factor {
  /// A stimulus's key, "standard", or a key that starts with "task." or "procedure.".
  std::string key;
  /// The key's value in each condition.
  std::vector<Json> values;
};

/// A design's factors: first the stimulus's keys, then the task's, and last the procedure's.
std::vector<Factor> factors_of(const Design& design);

/// Declares the column of a factor, from the declaration of its key.
ResultColumn factor_column(const Design& design, const std::string& key);
ResultColumn standard_column(const Design& design);
/// Each condition's value of each factor.
ResultTable condition_table(const Design& design);

/// Adds the researcher's own values to a table that has a condition, or a rated stimulus, in each row.
void add_condition_info(ResultTable& table, const Design& design);

}  // namespace limen
