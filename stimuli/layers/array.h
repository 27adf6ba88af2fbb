#pragma once

#include "stimuli/layers/layer.h"

namespace limen {

/// The user's own numbers or picture, pixel for pixel.
LayerKind array_layer();

}  // namespace limen
