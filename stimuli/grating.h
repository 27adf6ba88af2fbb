#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// A sinusoid on one colour axis against a blank, both with any pedestal and masker.
StimulusKind grating_kind();
/// A sinusoid under a Gaussian window.
StimulusKind gabor_kind();

}  // namespace limen
