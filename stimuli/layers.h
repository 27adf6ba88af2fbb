#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// A sum of named contrast patterns. Each layer's keys are `layers.NAME.KEY`, which only the specialised kind declares.
StimulusKind layers_kind();

}  // namespace limen
