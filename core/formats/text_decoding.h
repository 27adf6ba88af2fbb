#pragma once

#include <string>

namespace limen {

/// The one decoder for users' text. Takes UTF-8, UTF-16 and UTF-32 (with or without a mark for the first two) and
/// Windows-1252, with any line end, and returns UTF-8 with "\n".
std::string decode_text(std::string bytes, const std::string& file);

}  // namespace limen
