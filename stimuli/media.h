#pragma once

#include "stimuli/media/frames/clip.h"
#include "stimuli/stimulus.h"

namespace limen {

/// A picture or a clip against an encode of it, a ladder of encodes, or a degradation that limen makes. Both sides of a
/// clip are footage.
StimulusKind media_kind();

/// One side of a media stimulus, ready to show. A missing `test` is the ladder's file or else the reference, with the
/// degradations; a missing `reference` is the test without them.
std::unique_ptr<Clip> open_media(const Settings& settings, const StimulusContext& context, bool is_test);

/// One side of a media stimulus, to be opened later. `info` is that of the clip that open_media() gave. A still has a
/// rate of 0, and no hash.
std::shared_ptr<const Footage> footage_of(const Settings& settings, const StimulusContext& context, bool is_test,
                                          const ClipInfo& info);

/// True when the test is the reference itself, untouched.
bool shows_reference(const Settings& settings);

/// A copy of a media stimulus's settings, with the reference in the test's place.
Settings reference_alone(Settings settings);

/// How the stimulus's R'G'B' becomes light on this display.
FrameRendering rendering_of(const Settings& settings, const ClipInfo& clip, const DisplayProfile& profile);

/// A frame as linear channel outputs: the plain twin of what the engine's shader does.
Image light_of(const VideoFrame& frame, const FrameRendering& rendering, const DisplayProfile& profile);

/// The inverse: the R'G'B' frame of `bits` bits that comes nearest to this light.
VideoFrame frame_of(const Image& light, const FrameRendering& rendering, const DisplayProfile& profile, int bits);

std::uint64_t hash_of(const VideoFrame& frame, std::uint64_t seed);

}  // namespace limen
