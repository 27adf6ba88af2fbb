#pragma once

#include <string>
#include <string_view>

namespace limen {

/// RFC 4648, with padding.
std::string base64(std::string_view bytes);

bool is_utf8(std::string_view text);

/// The code points of UTF-8 text. Bytes that are not UTF-8 become U+FFFD.
std::u32string code_points(std::string_view text);
std::string to_utf8(std::u32string_view points);

}  // namespace limen
