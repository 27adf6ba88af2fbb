#pragma once

#include <string>

namespace limen {

/// The hash_text() of a file's bytes. The file is read in pieces, so it may have any size.
std::string hash_file(const std::string& path);

}  // namespace limen
