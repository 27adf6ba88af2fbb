#pragma once

#include "procedures/track.h"

namespace limen {

/// The method of constant stimuli.
ProcedureKind constant_kind();

}  // namespace limen
