#pragma once

#include <string>
#include <vector>

#include "core/json.h"

namespace limen {

/// Builds CSV that a spreadsheet opens safely: text that would start a formula gets an apostrophe before it, and a
/// file with letters beyond ASCII gets the byte-order mark that Excel needs to read UTF-8.
class CsvWriter {
 public:
  explicit CsvWriter(const std::vector<std::string>& header);
  void add_row(const std::vector<Json>& cells);
  std::string finish() &&;

 private:
  std::string text_;
};

}  // namespace limen
