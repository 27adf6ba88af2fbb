#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/formats/delimited_text.h"

namespace limen {

struct HeaderRow {
  /// None when the table has no header.
  std::vector<std::string> headings;
  std::size_t first_data_row = 0;
};

/// Tells the header from titles above it and from data. `known_names` are headings that the caller can use. Where the
/// first row may be either a header or data, it refuses unless `has_header` says which.
HeaderRow find_header_row(const DelimitedText& cells, const std::string& file,
                          const std::vector<std::string>& known_names, std::optional<bool> has_header);

}  // namespace limen
