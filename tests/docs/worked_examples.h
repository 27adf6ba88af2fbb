#pragma once

#include "procedures/track.h"
#include "stimuli/stimulus.h"

// The two examples of docs/extending.md.
namespace limen {

StimulusKind checkerboard_kind();
ProcedureKind halving_kind();

}  // namespace limen
