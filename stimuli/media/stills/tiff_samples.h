#pragma once

#include <vector>

#include "core/image.h"
#include "stimuli/media/stills/tiff_file.h"

namespace limen {

/// Each channel of the picture, from strips or tiles, interleaved or in planes. Samples are scaled so that their
/// largest value, or 1 in floating point, becomes `full_code`. Refuses samples that are not such fractions.
std::vector<CodeImage> read_tiff_samples(TiffFile& file, Size size, int full_code);

/// R', G' and B' at 8 bits, of a Y'CbCr picture whose chroma is subsampled. libtiff repeats each chroma sample.
std::vector<CodeImage> read_subsampled_tiff(TiffFile& file, Size size);

}  // namespace limen
