#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "core/numbers.h"

namespace limen {

/// The unsigned integer that is stored in `bytes`, which has up to 8 bytes.
inline std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i)
    value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  return value;
}

/// The IEEE 754 number of 2, 4 or 8 bytes that has these bits.
inline double float_from(std::uint64_t bits, std::size_t bytes) {
  if (bytes == 8) return std::bit_cast<double>(bits);
  if (bytes == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  const auto exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  double magnitude = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  if (exponent == 31) magnitude = fraction == 0 ? kInfinity : kMissing;
  return bits >> 15 != 0 ? -magnitude : magnitude;
}

}  // namespace limen
