#include "tests/support/paths.h"

namespace limen::test {

std::string source_path(const std::string& name) { return LIMEN_SOURCE_DIR "/" + name; }
std::string build_path(const std::string& name) { return LIMEN_BINARY_DIR "/" + name; }
std::string data_path(const std::string& name) { return LIMEN_TEST_DATA "/" + name; }

}  // namespace limen::test
