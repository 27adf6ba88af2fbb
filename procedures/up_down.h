#pragma once

#include "procedures/track.h"

namespace limen {

/// Transformed (Levitt 1971) and weighted (Kaernbach 1991) up-down staircases.
ProcedureKind up_down_kind();

}  // namespace limen
