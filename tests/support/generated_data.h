#pragma once

#include <string>

namespace limen::test {

/// A file or folder that generated_data.py makes, on first use, to stand in for the third-party data. The two have the
/// same layout, so that one comparison serves both.
std::string generated_path(const std::string& name);

}  // namespace limen::test
