#pragma once

#include "stimuli/media/frames/planes.h"
#include "stimuli/media/stills/stored_picture.h"

namespace limen {

struct ConvertedPicture {
  /// sRGB's R'G'B', from 0 to 1.
  Planes rgb;
  /// The share of the pixels that lay outside sRGB's gamut by more than one 8-bit code, and were clipped.
  double clipped_share = 0;
};

/// The description that a profile gives itself, in quotes.
std::string icc_profile_name(const std::string& profile);

/// Through the picture's own ICC profile, with lcms2: relative colorimetric, with black point compensation. Refuses a
/// profile that is damaged or is for other channels.
ConvertedPicture srgb_through_icc_profile(const StoredPicture& picture, const std::string& path);

}  // namespace limen
