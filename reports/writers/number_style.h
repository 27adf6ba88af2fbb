#pragma once

#include <optional>
#include <span>

#include "core/json.h"

namespace limen {

/// As readable() gives it, but empty where there is no value.
std::string cell_text(const Json& cell);

/// Writes a column's numbers with one number of decimals, so that their points line up. That gives a typical value
/// three digits, and the width of a typical interval two. Numbers that are short already, as typed ones are, stay.
class NumberStyle {
 public:
  NumberStyle() = default;
  /// The column's interval, if it has one, comes straight after it.
  NumberStyle(std::span<const Json> rows, std::size_t column);

  std::string operator()(const Json& cell) const;
  /// Either end may be missing.
  std::string interval(const Json& low, const Json& high) const;

 private:
  std::optional<int> decimals_;
};

}  // namespace limen
