#include "core/hash.h"

#include <fmt/format.h>
#include <xxhash.h>

namespace limen {

std::uint64_t hash_bytes(const void* data, std::size_t size, std::uint64_t seed) {
  return XXH3_64bits_withSeed(data, size, seed);
}

std::string hash_to_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }
std::string hash_text(std::string_view text) { return hash_to_text(hash_bytes(text.data(), text.size())); }

}  // namespace limen
