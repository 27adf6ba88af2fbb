#pragma once

#include "stimuli/inputs/context.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

/// A generator's picture in 8-bit sRGB, as a still or as a clip that pans across it.
std::unique_ptr<Clip> open_generated_clip(const Json& description, const Place& place, const StimulusContext& context);

}  // namespace limen
