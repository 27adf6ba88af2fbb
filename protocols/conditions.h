#pragma once

#include "protocols/protocol.h"

namespace limen {

/// Fills in the protocol's conditions from `conditions` and `vary`: crosses them, names them, collapses those that give
/// the same stimulus, and finds baselines, sources and hidden references. `common` is the `stimulus` section.
void read_conditions(Protocol& protocol, const Settings& common);

/// A picture's path, or its generator and seed.
std::string describe_picture(const Json& picture);
/// The keys of a section as a condition writes them, after "task." or "procedure.".
Parameters keys_under(const std::string& section, const Parameters& parameters);

}  // namespace limen
