#include "core/system/file_hash.h"

#include <xxhash.h>

#include <fstream>
#include <memory>

#include "core/error.h"
#include "core/hash.h"
#include "core/limits.h"
#include "core/system/files.h"

namespace limen {

std::string hash_file(const std::string& path) {
  require_file(path);
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  XXH3_64bits_reset(state.get());
  std::ifstream stream(path, std::ios::binary);
  std::string piece(limits::kMebibyte, '\0');
  while (stream) {
    stream.read(piece.data(), static_cast<std::streamsize>(piece.size()));
    XXH3_64bits_update(state.get(), piece.data(), stream.gcount());
  }
  if (stream.bad()) fail("{}: reading failed.", path);
  return hash_to_text(XXH3_64bits_digest(state.get()));
}

}  // namespace limen
