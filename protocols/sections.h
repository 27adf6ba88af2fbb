#pragma once

#include "core/parameter.h"

namespace limen {

inline constexpr std::string_view kProtocolFormat = "limen-protocol/1";

/// The protocol's own keys, beside its sections.
const Parameters& general_parameters();
const Parameters& viewing_parameters();
/// The keys of `procedure` that say what any threshold procedure moves.
const Parameters& tracking_parameters();
/// The keys of a condition that are not stimulus parameters.
const Parameters& condition_parameters();

}  // namespace limen
