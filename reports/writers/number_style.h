#pragma once

#include <optional>
#include <string>
#include <vector>

#include "statistics/statistics.h"

namespace limen {

/// Writes a column's numbers with one number of decimals, so that their points line up. That gives a typical value
/// three digits, and the width of a typical interval two. Numbers that are short already, as typed ones are, stay.
class NumberStyle {
 public:
  /// `column` has each row's value, with its interval if it has one.
  explicit NumberStyle(const std::vector<Interval>& column);

  /// The text is empty for a missing number.
  std::string operator()(double number) const;
  /// The ends of an interval, of which either may be missing.
  std::string ends(const Interval& interval) const;

 private:
  std::optional<int> decimals_;
};

}  // namespace limen
