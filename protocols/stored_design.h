#pragma once

#include "journal/records.h"
#include "protocols/protocol.h"

namespace limen {

/// Gives a protocol the settings and the conditions that a journal stored for it, so that a later default or rule
/// cannot change a run under way. A key that the journal does not have keeps its default. Refuses, at `place`, a design
/// of another kind than the protocol's.
void adopt_design(Protocol& protocol, const Design& design, const Place& place);

}  // namespace limen
