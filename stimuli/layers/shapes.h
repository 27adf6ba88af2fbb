#pragma once

#include "stimuli/layers/layer.h"

namespace limen {

// The layers that a formula gives. Each peaks at 1.
LayerKind grating_layer();
LayerKind gabor_layer();
LayerKind blob_layer();
LayerKind disc_layer();
LayerKind edge_layer();
LayerKind line_layer();
LayerKind bessel_layer();
LayerKind checkerboard_layer();

}  // namespace limen
