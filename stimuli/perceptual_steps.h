#pragma once

#include "core/settings.h"
#include "stimuli/inputs/context.h"
#include "stimuli/media/frames/planes.h"

namespace limen {

/// The Y'CbCr planes of a still picture after the perceptual quantiser, as `step_multiple`, `step_model` and
/// `step_ignores_colour` ask.
Planes quantised_perceptually(const Planes& planes, const FrameCoding& coding, const FrameRendering& rendering,
                              const Settings& settings, const StimulusContext& context);

}  // namespace limen
