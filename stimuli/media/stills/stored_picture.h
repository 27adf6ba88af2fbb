#pragma once

#include <optional>
#include <string>
#include <vector>

#include "calibration/colorimetry.h"
#include "core/image.h"
#include "core/numbers.h"

namespace limen {

/// A picture's samples as its file has them, with what the file says that they stand for.
struct StoredPicture {
  /// One for grey, three for R'G'B', four for the inks of CMYK.
  std::vector<CodeImage> channels;
  /// Of every channel, and of the alpha.
  int bits = 8;
  /// Full is opaque. The channels are not multiplied by it.
  std::optional<CodeImage> alpha;
  bool full_range = true;
  /// A code is light to this power. Missing when the file says nothing, or sRGB.
  double gamma = kMissing;
  std::string icc_profile;
  Primaries primaries = kBt709Primaries;
  /// As EXIF counts them, 1 to 8.
  int orientation = 1;
  std::vector<std::string> notes;

  Size size() const { return channels.front().size(); }
  int full_code() const { return (1 << bits) - 1; }
};

}  // namespace limen
