#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tables/formats/delimited_text.h"

namespace limen {

/// What the sheets of a workbook share.
struct WorkbookStock {
  std::vector<std::string> strings;
  /// For each cell style, whether it shows a number as a date or a time.
  std::vector<bool> date_styles;
  bool dates_from_1904 = false;
};

/// The cells of one sheet's XML, as a CSV export would have them. A row's line is its number in the sheet.
DelimitedText read_worksheet(std::string_view xml, const WorkbookStock& stock, const std::string& file);

/// Text with the `_x000D_` escapes of Office Open XML undone.
std::string unescaped_cell_text(std::string_view text);

}  // namespace limen
