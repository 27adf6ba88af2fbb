#pragma once

#include "procedures/track.h"

namespace limen {

/// The method of limits: descending and ascending series in turn.
ProcedureKind limits_kind();

}  // namespace limen
