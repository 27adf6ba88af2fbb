#pragma once

#include <string>

#include "core/image.h"

namespace limen {

/// Writes a NumPy .npy file of float32. Its shape is (rows, columns), or (rows, columns, channels) if there are several
/// channels.
void write_npy(const std::string& path, const Image& image);

/// Encodes framebuffer codes as an RGB PNG. 8-bit codes are stored unchanged, and 10-bit codes are scaled to fill 16
/// bits.
std::string encode_png(const CodeImage& codes, int bits);
void write_png(const std::string& path, const CodeImage& codes, int bits);

}  // namespace limen
