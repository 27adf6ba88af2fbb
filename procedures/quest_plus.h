#pragma once

#include "procedures/track.h"

namespace limen {

/// QUEST+ (Watson 2017): Bayesian estimation of threshold, slope and lapse rate on a grid.
ProcedureKind quest_plus_kind();

}  // namespace limen
