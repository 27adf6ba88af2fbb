#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/formats/workbook.h"

namespace limen {

/// The user's options for reading a table. Wherever a heading is expected, a column's number, counted from 1, is also
/// accepted.
struct TableOptions {
  struct Assignment {
    std::string role;
    std::string heading;
  };
  struct Filter {
    std::string heading;
    std::string value;
    bool excludes = false;
  };

  SheetChoice sheet;
  std::optional<bool> has_header;
  std::vector<Assignment> columns;
  /// Each combination of the values in these columns is analysed separately.
  std::vector<std::string> by;
  /// A row is kept if it has one of the requested values in each filtered column, and no excluded value.
  std::vector<Filter> where;
  /// The user's additional marks for a missing answer.
  std::vector<std::string> missing;
};

}  // namespace limen
