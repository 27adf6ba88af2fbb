#pragma once

#include <string>

namespace limen {

// Both are made from the commands' declarations.
std::string man_page();
std::string bash_completion();

}  // namespace limen
