#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/formats/workbook.h"

namespace limen {

/// What a user says of a table. Wherever a heading is asked for, a column's number, from 1, serves too.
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
  /// Each combination of these columns' values is analysed apart.
  std::vector<std::string> by;
  /// A row is kept if it has one of the values asked for in each column, and none that is excluded.
  std::vector<Filter> where;
  /// More marks for a missing answer.
  std::vector<std::string> missing;
};

}  // namespace limen
