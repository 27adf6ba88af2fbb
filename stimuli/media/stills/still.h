#pragma once

#include "stimuli/media/frames/clip.h"
#include "stimuli/media/frames/hints.h"
#include "stimuli/media/stills/stored_picture.h"

namespace limen {

/// The "gamma" in the treatment of a file that states none.
inline constexpr const char* kSrgbGamma = "sRGB's";

/// For a still that is not converted through `profile`, which is empty if it has none.
void note_unused_icc_profile(const std::string& profile, const MediaHints& hints, ClipInfo& info);

/// A picture that has been decoded already.
std::unique_ptr<Clip> still_clip(ClipInfo info, VideoFrame frame);

/// The picture as it is to be seen: upright, in R'G'B' and over mid grey, with its gamma or its ICC profile applied as
/// the hints ask. Its codes are left as they are wherever nothing has to be applied.
std::unique_ptr<Clip> developed_still(StoredPicture picture, const MediaHints& hints, const std::string& path);

}  // namespace limen
