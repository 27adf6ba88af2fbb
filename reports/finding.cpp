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

std::string range_finding(const ResultTable& table, const ResultColumn& column, const std::string& noun,
                          const std::string& unit) {
  const auto estimate_in = [&](int row) { return table.at(row, column).estimate(); };
  std::vector<int> rows;
  for (int row = 0; row < table.size(); ++row) {
    if (present(estimate_in(row).value)) rows.push_back(row);
  }
  if (rows.empty()) return fmt::format("No {} could be estimated.", noun);
  const auto words = [&](int row) {
    const std::string estimate = estimate_words(estimate_in(row), unit);
    return table.size() == 1 ? estimate : fmt::format("{} for {}", estimate, quoted_name(*table.condition(row)));
  };
  const auto [lowest, highest] = std::ranges::minmax(rows, {}, [&](int row) { return estimate_in(row).value; });
  const int missing = table.size() - count_of(rows);
  return fmt::format(
      "The {} {}{}.", noun,
      lowest == highest ? "was " + words(lowest) : fmt::format("ranged from {} to {}", words(lowest), words(highest)),
      missing == 0 ? "" : fmt::format("; {} had no estimate", counted(missing, "condition")));
}

}  // namespace limen
