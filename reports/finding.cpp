#include "reports/finding.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"
#include "reports/labels.h"

namespace limen {

std::string estimate_words(const Interval& estimate, const std::string& unit) {
  // Enough digits to tell the interval's ends apart.
  int digits = 3;
  while (estimate.low < estimate.high && digits < 8 &&
         significant(estimate.low, digits) == significant(estimate.high, digits))
    ++digits;
  std::string value = significant(estimate.value, digits) + (unit.empty() ? "" : " ") + unit;
  if (!estimate.bounded() || estimate.low == estimate.high) return value;
  return fmt::format("{} (95% interval {} to {})", value, significant(estimate.low, digits),
                     significant(estimate.high, digits));
}

std::string quoted_name(const ConditionLabel& label) { return fmt::format("“{}”", shortened(plain_name(label), 120)); }

Interval interval_in(const Json& row, const std::string& key) {
  const std::size_t at = std::ranges::find(row.keys(), key) - row.keys().begin();
  const auto number = [&](std::size_t after) { return row.items().at(at + after).number_or_missing(); };
  if (row.keys().at(at + 1).ends_with("ci95")) return {number(0), number(0) - number(1), number(0) + number(1)};
  return {number(0), number(1), number(2)};
}

std::string range_finding(const ResultTable& table, const std::string& key, const std::string& noun,
                          const std::string& unit) {
  std::vector<const Json*> rows;
  for (const Json& row : table.rows.items()) {
    if (row[key].is_number()) rows.push_back(&row);
  }
  if (rows.empty()) return fmt::format("No {} could be estimated.", noun);
  const auto words = [&](const Json* row) {
    const std::string estimate = estimate_words(interval_in(*row, key), unit);
    const Json& name = (*row)[row->find("condition") != nullptr ? "condition" : "stimulus"];
    return table.rows.size() == 1 ? estimate
                                  : fmt::format("{} for {}", estimate, quoted_name(read_label(readable(name))));
  };
  const auto [lowest, highest] = std::ranges::minmax(rows, {}, [&](const Json* row) { return (*row)[key].number(); });
  const std::size_t missing = table.rows.size() - rows.size();
  return fmt::format(
      "The {} {}{}.", noun,
      lowest == highest ? "was " + words(lowest) : fmt::format("ranged from {} to {}", words(lowest), words(highest)),
      missing == 0 ? "" : fmt::format("; {} had no estimate", counted(missing, "condition")));
}

}  // namespace limen
