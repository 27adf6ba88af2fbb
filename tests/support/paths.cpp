#include "tests/support/paths.h"

namespace limen::test {

std::string source_path(const std::string& name) { return LIMEN_SOURCE_DIR "/" + name; }
std::string build_path(const std::string& name) { return LIMEN_BINARY_DIR "/" + name; }
std::string data_path(const std::string& name) { return LIMEN_TEST_DATA "/" + name; }

const char* const kPython = LIMEN_PYTHON;
bool built_in_conda_environment() { return sizeof LIMEN_ENVIRONMENT > 1; }

}  // namespace limen::test
