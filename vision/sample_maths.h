#pragma once

#include "core/matrix.h"
#include "vision/spectrum.h"

namespace limen {

using Planes = std::array<Image, 3>;

/// Each pixel through a matrix.
Planes transformed(Planes planes, const Matrix3& matrix);

/// Raises every sample, which must not be negative, to a power, to about 1 part in 100,000. Results are kept between
/// 2^-100 and 2^100. It is several times as fast as std::pow, and gives the same bits on every processor.
void raise_to(Image& image, double exponent);

/// As resampled(), and faster for a much larger size.
Image enlarged(const Image& image, Size size);
Image squared_sizes(const ComplexImage& samples);
/// Sample by sample. Empty factors count as ones.
void multiply(Image& image, const Image& factors);

}  // namespace limen
