#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/formats/delimited_text.h"

namespace limen {

struct HeaderRow {
  /// There are no headings if the table has no header.
  std::vector<std::string> headings;
  std::size_t first_data_row = 0;
};

/// Finds the header, and distinguishes it from titles above it and from data. `known_names` are headings that the
/// caller can use. Refuses a first row that could be either a header or data, unless `has_header` says which.
HeaderRow find_header_row(const DelimitedText& cells, const std::string& file,
                          const std::vector<std::string>& known_names, std::optional<bool> has_header);

}  // namespace limen
