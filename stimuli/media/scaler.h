#pragma once

#include <memory>
#include <string>
#include <vector>

#include "stimuli/media/frames/clip.h"

namespace limen {

/// The kernels of FFmpeg's libswscale that limen offers. The first is the default.
std::vector<std::string> scaler_names();

/// The scaler as a report names it, with its version.
std::string scaler_description(const std::string& name);

/// The clip at another size, in its own coding. The arithmetic is the same on every processor.
std::unique_ptr<Clip> resized_clip(std::unique_ptr<Clip> clip, Size size, const std::string& scaler);

}  // namespace limen
