#pragma once

#include <string>

#include "core/image.h"

namespace limen {

/// NumPy's .npy: float32, rows x columns, and x channels if there are several.
void write_npy(const std::string& path, const Image& image);

/// An RGB PNG of framebuffer codes: 8 bits as they are, 10 bits scaled to fill 16.
std::string encode_png(const CodeImage& codes, int bits);
void write_png(const std::string& path, const CodeImage& codes, int bits);

}  // namespace limen
