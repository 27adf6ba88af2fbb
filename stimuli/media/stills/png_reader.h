#pragma once

#include "stimuli/media/stills/stored_picture.h"

namespace limen {

/// Reads a PNG file of any layout with libpng. Refuses one that is damaged, animated, HDR or too large.
StoredPicture read_png_picture(const std::string& path);

}  // namespace limen
