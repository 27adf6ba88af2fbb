#pragma once

#include <string>

#include "core/image.h"

namespace limen {

/// One fact about a clip's codes. Its value is empty when nothing states it.
struct ColourTag {
  std::string value;
  /// The file that states it, as the user wrote it.
  std::string file;

  bool is_stated() const { return !value.empty(); }
};

/// What video files state about their codes, for an untagged file to take.
struct ColourTags {
  /// bt601, bt709 or bt2020.
  ColourTag matrix;
  /// limited or full, of Y'CbCr.
  ColourTag range;
  /// The range of video that has no chroma, which encoders do not carry over to Y'CbCr.
  ColourTag grey_range;
  /// left, centre, top_left, top, bottom_left or bottom.
  ColourTag siting;
  /// The siting that a format reports when its writer gave none, and so the weaker evidence.
  ColourTag usual_siting;
  /// A code point of ITU-T H.273.
  ColourTag primaries;
  /// The picture from which the matrix is guessed when nothing states it.
  Size largest;

  /// Fills what is not stated here from the tags of the file `name`.
  void fill_from(const ColourTags& other, const std::string& name);
  /// A text that is equal for all tags that have the same values.
  std::string key() const;
};

}  // namespace limen
