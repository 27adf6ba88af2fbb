#pragma once

#include <string>

namespace limen {

/// Decodes a user's text to UTF-8 with "\n" line ends; every reader of text uses this function. It accepts any line
/// end, and UTF-8, UTF-16, UTF-32 or Windows-1252. Only UTF-32 needs a byte-order mark.
std::string decode_text(std::string bytes, const std::string& file);

}  // namespace limen
