#pragma once

#include "procedures/track.h"

namespace limen {

/// Parameter Estimation by Sequential Testing (Taylor and Creelman 1967).
ProcedureKind pest_kind();

}  // namespace limen
