#pragma once

#include "procedures/track.h"
#include "stimuli/stimulus.h"
#include "tasks/task.h"

// The examples of docs/extending.md.
namespace limen {

StimulusKind checkerboard_kind();
TaskKind same_different_kind();
ProcedureKind halving_kind();

}  // namespace limen
