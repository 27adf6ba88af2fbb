#pragma once

#include <string>
#include <string_view>

#include "tables/formats/delimited_text.h"

namespace limen {

struct SheetChoice {
  /// The sheet's name, or its number counted from 1. Empty text chooses the only visible sheet that has cells.
  std::string sheet;
  /// The option with which the user chooses the sheet, for use in messages.
  std::string option = "--sheet";
};

struct Sheet {
  std::string name;
  DelimitedText cells;
};

inline bool is_zip_archive(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// Reads one sheet of an .xlsx or .xlsm file (ECMA-376). A formula gives its saved result.
Sheet read_workbook(std::string_view bytes, const std::string& file, const SheetChoice& choice);

}  // namespace limen
