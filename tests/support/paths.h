#pragma once

#include <string>

namespace limen::test {

std::string source_path(const std::string& name);
std::string build_path(const std::string& name);
/// A file among the third-party data.
std::string data_path(const std::string& name);

}  // namespace limen::test
