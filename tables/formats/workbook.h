#pragma once

#include <string>
#include <string_view>

#include "tables/formats/delimited_text.h"

namespace limen {

struct SheetChoice {
  /// A name, or a number from 1. Empty for the only visible sheet that has cells.
  std::string sheet;
  /// How the user makes this choice, for messages.
  std::string option = "--sheet";
};

struct Sheet {
  std::string name;
  DelimitedText cells;
};

inline bool is_zip_archive(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// One sheet of an .xlsx or .xlsm file (ECMA-376). Formulas give their saved results.
Sheet read_workbook(std::string_view bytes, const std::string& file, const SheetChoice& choice);

}  // namespace limen
