#pragma once

#include "stimuli/media/stills/stored_picture.h"

namespace limen {

/// Reads the first picture of a TIFF or BigTIFF file with libtiff. What it cannot decode exactly it refuses by name.
StoredPicture read_tiff_picture(const std::string& path);

}  // namespace limen
