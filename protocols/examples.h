#pragma once

#include <string>
#include <vector>

namespace limen {

/// `masking` comes first.
std::vector<std::string> example_names();

/// Writes an example's protocol, a simulated observer to try it with, and the schema, into `folder`. Refuses to
/// overwrite a protocol or a model. Returns the paths.
std::vector<std::string> write_example(const std::string& name, const std::string& folder);

}  // namespace limen
