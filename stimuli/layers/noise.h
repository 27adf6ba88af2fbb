#pragma once

#include "stimuli/layers/layer.h"

namespace limen {

/// White, 1/f or band-pass noise with an RMS of 1 and a bounded peak.
LayerKind noise_layer();

}  // namespace limen
