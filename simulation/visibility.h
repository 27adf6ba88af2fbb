#pragma once

#include "stimuli/stimulus.h"

namespace limen {

Parameters visibility_parameters();

/// How far a patch looks from a reference, in units of the internal noise: 0 for the same pixels, and about 1 at
/// threshold. It is a plain model of early vision, for catching faulty designs, and is fitted to no observer.
///
/// The difference is split into the cortex bands and two chromatic channels, and weighted by contrast sensitivity. At
/// each pixel it is divided by max(1, m)^masking_exponent, where m is the reference's energy in that channel, in
/// threshold units, with shares of the others. Pixels and channels are pooled by a Minkowski sum over square degrees.
double visibility(const Image& reference, const Image& patch, const Settings& model, const StimulusContext& context);

}  // namespace limen
