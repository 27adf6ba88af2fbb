#pragma once

#include "procedures/track.h"

namespace limen {

/// One Bayesian procedure for all conditions.
ProcedureKind joint_kind();

}  // namespace limen
