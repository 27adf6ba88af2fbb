#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// A random-dot kinematogram with some coherence, against one with none.
StimulusKind dots_kind();

}  // namespace limen
