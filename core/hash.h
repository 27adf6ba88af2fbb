#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace limen {

/// XXH3, 64 bits. It guards against accidents, not against forgery.
std::uint64_t hash_bytes(const void* data, std::size_t size, std::uint64_t seed = 0);
/// Sixteen hexadecimal digits, as `xxhsum -H3` prints them.
std::string hash_to_text(std::uint64_t hash);
std::string hash_text(std::string_view text);

}  // namespace limen
