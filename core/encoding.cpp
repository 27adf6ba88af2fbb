#include "core/encoding.h"

#include <cstdint>
#include <cstring>

namespace limen {
namespace {

constexpr char32_t kNotUtf8 = 0xFFFFFFFF;

/// Decodes the character at `at` and moves past it.
char32_t next_code_point(std::string_view text, std::size_t& at) {
  const auto lead = static_cast<unsigned char>(text[at++]);
  if (lead < 0x80) return lead;
  if (lead < 0xC2 || lead > 0xF4) return kNotUtf8;
  const int tail = 1 + static_cast<int>(lead >= 0xE0) + static_cast<int>(lead >= 0xF0);
  char32_t point = lead & (0x3FU >> tail);
  for (int i = 0; i < tail; ++i, ++at) {
    if (at == text.size() || (text[at] & 0xC0) != 0x80) return kNotUtf8;
    point = (point << 6) | (text[at] & 0x3FU);
  }
  const bool overlong = (tail == 2 && point < 0x800) || (tail == 3 && point < 0x10000);
  return overlong || point > 0x10FFFF || (point >= 0xD800 && point < 0xE000) ? kNotUtf8 : point;
}

}  // namespace

bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    std::uint64_t block = 0x80;
    if (at + sizeof block <= text.size()) std::memcpy(&block, &text[at], sizeof block);
    if ((block & 0x8080808080808080U) == 0) {
      at += sizeof block;
    } else if (next_code_point(text, at) == kNotUtf8) {
      return false;
    }
  }
  return true;
}

std::u32string code_points(std::string_view text) {
  std::u32string points;
  for (std::size_t at = 0; at < text.size();) {
    const char32_t point = next_code_point(text, at);
    points += point == kNotUtf8 ? U'\uFFFD' : point;
  }
  return points;
}

std::string to_utf8(std::u32string_view points) {
  std::string text;
  for (const char32_t point : points) {
    const int tail =
        static_cast<int>(point >= 0x80) + static_cast<int>(point >= 0x800) + static_cast<int>(point >= 0x10000);
    text += static_cast<char>(tail == 0 ? point : (0xFF80U >> tail) | (point >> (6 * tail)));
    for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((point >> (6 * i)) & 0x3F));
  }
  return text;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::string_view group = bytes.substr(start, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8 | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i) text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

}  // namespace limen
