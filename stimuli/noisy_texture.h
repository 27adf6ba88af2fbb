#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// A texture against the same texture with noise added.
StimulusKind noisy_texture_kind();

}  // namespace limen
