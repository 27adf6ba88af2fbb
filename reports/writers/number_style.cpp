#include "reports/writers/number_style.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/json.h"
#include "core/text.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

int decimals_for(double size, int digits) { return digits - 1 - static_cast<int>(std::floor(std::log10(size))); }

}  // namespace

std::string cell_text(const Json& cell) { return cell.is_null() ? "" : readable(cell); }

NumberStyle::NumberStyle(std::span<const Json> rows, std::size_t column) {
  constexpr int kMostDecimals = 6;
  const std::vector<std::string>& keys = rows[0].keys();
  const std::string next = column + 1 < keys.size() ? keys[column + 1] : "";
  const bool has_low_end = next == "ci_low" || next == keys[column] + "_ci_low";
  std::vector<double> sizes;
  std::vector<double> widths;
  bool is_short = true;
  for (const Json& row : rows) {
    if (!row[keys[column]].is_number()) continue;
    const double value = row[keys[column]].number();
    is_short = is_short && (value == std::round(value) || parse_number(readable(value)) == value);
    if (value != 0) sizes.push_back(std::abs(value));
    if (!(has_low_end || next.ends_with("ci95")) || !row[next].is_number()) continue;
    const double width = 2 * std::abs(row[next].number() - (has_low_end ? value : 0));
    if (width > 1e-9 * std::abs(value)) widths.push_back(width);
  }
  if (sizes.empty() || (is_short && widths.empty())) return;
  const int wanted =
      std::max({0, decimals_for(median(sizes), 3), widths.empty() ? 0 : decimals_for(median(widths), 2)});
  if (wanted <= kMostDecimals) decimals_ = wanted;
}

std::string NumberStyle::operator()(const Json& cell) const {
  if (!cell.is_number() || !decimals_) return cell_text(cell);
  // A number too small for the column must not pass for 0.
  const bool vanishes = cell.number() != 0 && std::abs(cell.number()) < std::pow(10, -*decimals_);
  return vanishes ? significant(cell.number(), 1) : fmt::format("{:.{}f}", cell.number(), *decimals_);
}

std::string NumberStyle::interval(const Json& low, const Json& high) const {
  if (high.is_null()) return low.is_null() ? "" : "above " + (*this)(low);
  return (low.is_null() ? "below " : (*this)(low) + " to ") + (*this)(high);
}

}  // namespace limen
