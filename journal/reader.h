#pragma once

#include <string>
#include <vector>

#include "journal/records.h"

namespace limen {

/// Reads a journal. A last line that was cut short is set aside in `torn_line`; damage anywhere else is refused, with
/// its line.
Journal read_journal(const std::string& path);
Journal parse_journal(std::string_view bytes, const std::string& path);

/// Reads journals and folders of journals. A run that is met twice is kept once, in its longer copy. What the reader
/// of the results should know is added to `notes`.
std::vector<Journal> read_journals(const std::vector<std::string>& paths, std::vector<std::string>& notes);

}  // namespace limen
