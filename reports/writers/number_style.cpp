#include "reports/writers/number_style.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/json.h"
#include "core/text.h"

namespace limen {
namespace {

int decimals_for(double size, int digits) { return digits - 1 - static_cast<int>(std::floor(std::log10(size))); }

}  // namespace

NumberStyle::NumberStyle(const std::vector<Interval>& column) {
  constexpr int kMostDecimals = 6;
  std::vector<double> sizes;
  std::vector<double> widths;
  bool is_short = true;
  for (const auto& [value, low, high] : column) {
    if (!present(value)) continue;
    is_short = is_short && (value == std::round(value) || parse_number(readable(value)) == value);
    if (value != 0) sizes.push_back(std::abs(value));
    if (const double width = 2 * std::abs(low - value); width > 1e-9 * std::abs(value)) widths.push_back(width);
  }
  if (sizes.empty() || (is_short && widths.empty())) return;
  const int wanted =
      std::max({0, decimals_for(median(sizes), 3), widths.empty() ? 0 : decimals_for(median(widths), 2)});
  if (wanted <= kMostDecimals) decimals_ = wanted;
}

std::string NumberStyle::operator()(double number) const {
  if (!present(number)) return "";
  if (!decimals_) return readable(number);
  // A number too small for the column must not pass for 0.
  const bool vanishes = number != 0 && std::abs(number) < std::pow(10, -*decimals_);
  return vanishes ? significant(number, 1) : fmt::format("{:.{}f}", number, *decimals_);
}

std::string NumberStyle::ends(const Interval& interval) const {
  if (!present(interval.high)) return present(interval.low) ? "above " + (*this)(interval.low) : "";
  return (present(interval.low) ? (*this)(interval.low) + " to " : "below ") + (*this)(interval.high);
}

}  // namespace limen
