#pragma once

#include <memory>

#include "core/settings.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

Parameters crop_parameters();

/// The part of a clip that the settings ask for, with its codes as they are. Refuses one that is not inside it.
std::unique_ptr<Clip> cropped_clip(std::unique_ptr<Clip> clip, const Settings& settings);

}  // namespace limen
