#pragma once

#include <map>
#include <string_view>

namespace limen {

/// Text files that the build compiled into the program (cmake/Embed.cmake), by their names.
using EmbeddedFiles = std::map<std::string_view, std::string_view>;

}  // namespace limen
