#pragma once

#include <string>

namespace limen::test {

std::string source_path(const std::string& name);
std::string build_path(const std::string& name);
/// A file among the third-party data.
std::string data_path(const std::string& name);

/// The Python interpreter that has the modules that the tests need.
extern const char* const kPython;
bool built_in_conda_environment();

}  // namespace limen::test
