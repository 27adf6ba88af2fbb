#pragma once

#include "core/json.h"

namespace limen {

/// A JSON Schema (draft 7) of protocols, for editors, made from the parameters' declarations.
Json protocol_schema();

}  // namespace limen
