#pragma once

#include "protocols/protocol.h"

namespace limen {

/// Fills in the protocol's conditions from `conditions` and `vary`: crosses them, names them, collapses those that give
/// the same stimulus, and finds baselines, sources and hidden references. `common` is the `stimulus` section.
void read_conditions(Protocol& protocol, const Settings& common);

}  // namespace limen
