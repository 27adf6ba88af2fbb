#pragma once

#include "core/settings.h"
#include "stimuli/inputs/context.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

/// The impairments that limen can make itself, with `scale` and `grey_both`, which act on the reference too.
Parameters degradation_parameters();

/// True when the settings make the test differ from its file.
bool degrades(const Settings& settings);
Settings without_degradations(Settings settings);

/// The clip with its scaling and, for the test, its degradations; the same clip when there are none. Frames are worked
/// on in floating point and delivered at 16 bits, so that nothing is quantised but what was asked for.
std::unique_ptr<Clip> processed_clip(std::unique_ptr<Clip> clip, const Settings& settings,
                                     const StimulusContext& context, const FrameRendering& rendering, bool is_test);

}  // namespace limen
