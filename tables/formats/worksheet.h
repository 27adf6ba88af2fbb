#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tables/formats/delimited_text.h"

namespace limen {

/// The data that all the sheets of a workbook share.
struct SharedWorkbookData {
  std::vector<std::string> strings;
  /// For each cell style, whether it shows a number as a date or a time.
  std::vector<bool> date_styles;
  bool dates_from_1904 = false;
};

/// Reads the cells of one sheet's XML, as a CSV export would have them. A row's line number is its number in the sheet.
DelimitedText read_worksheet(std::string_view xml, const SharedWorkbookData& shared, const std::string& file);

/// Decodes the escapes of Office Open XML, such as `_x000D_`.
std::string unescaped_cell_text(std::string_view text);

}  // namespace limen
