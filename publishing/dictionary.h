#pragma once

#include "analysis/study/study.h"

namespace limen {

struct Definition {
  std::string description;
  std::string unit;
};

/// What a column of an exported table means: limen's own, a key of the protocol, or the researcher's.
Definition define_column(const std::string& column, const std::vector<Study>& studies);
/// The same in the table of observers, whose columns the protocol declares.
Definition define_observer_column(const std::string& column, const std::vector<Study>& studies);

}  // namespace limen
