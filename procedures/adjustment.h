#pragma once

#include "procedures/track.h"

namespace limen {

ProcedureKind adjustment_kind();

}  // namespace limen
