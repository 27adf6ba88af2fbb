#pragma once

#include <memory>
#include <string>
#include <vector>

#include "stimuli/media/frames/clip.h"

namespace limen {

/// What stops two clips from being compared or shown as a pair: size, length or rate. Empty when nothing does.
std::string mismatch_between(const ClipInfo& reference, const ClipInfo& test);

/// What stops two clips from being a pair, once the test has been brought to the reference's size and may keep a frame
/// rate of its own.
std::string mismatch_after_matching(const ClipInfo& reference, ClipInfo test);

/// The ways in which two files' codes are turned into colours differently: "matrix (BT.601 against BT.709)". Empty
/// when there are none.
std::string difference_in_treatment(const ClipInfo& reference, const ClipInfo& test);

/// A test whose frames keep their own times, with the last one held or cut so that it ends when the reference does. A
/// single frame becomes a still or a video, as the reference is.
std::unique_ptr<Clip> ending_with(const ClipInfo& reference, std::unique_ptr<Clip> test);

}  // namespace limen
