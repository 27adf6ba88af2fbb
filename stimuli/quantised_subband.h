#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// One cortex band of a texture against its quantised copy, both under Cr1 and Cr2 maskers.
StimulusKind quantised_subband_kind();

}  // namespace limen
