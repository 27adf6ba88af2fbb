#pragma once

#include <array>

#include "core/video_frame.h"
#include "vision/sample_maths.h"

namespace limen {

/// The luminances of sRGB's primaries.
inline constexpr Vector3 kSrgbLuminance{0.2126, 0.7152, 0.0722};

/// The frame's own planes as signal, each at its own size.
Planes native_planes(const VideoFrame& frame);
/// Y' from 0 to 1, with Cb and Cr about 0, all at the frame's full size. Chroma is interpolated linearly from where
/// its samples sit.
Planes ycbcr_planes(const VideoFrame& frame);
/// R'G'B', limited to 0..1 as a display limits them.
Planes rgb_planes(const VideoFrame& frame);

/// Whether two frames' planes can be compared as they are, without a matrix or an interpolation.
bool same_planes(const FrameCoding& a, const FrameCoding& b);
/// Two frames' own planes, if those can be compared as they are. Otherwise both at 4:4:4, in the reference's matrix.
std::array<Planes, 2> comparable_planes(const VideoFrame& reference, const VideoFrame& test);

/// A frame that owns `codes`, which have `coding.bits` bits each.
VideoFrame frame_from_codes(const std::array<CodeImage, 3>& codes, const FrameCoding& coding);
/// Rounds full-size planes, Y'CbCr or R'G'B' as `coding` says, to its codes.
VideoFrame frame_from_planes(const Planes& planes, const FrameCoding& coding);
/// Laid over the grey whose code is half of full, in linear light. `opaque` is the alpha of a pixel that hides it.
VideoFrame over_grey(const VideoFrame& frame, const CodeImage& alpha, double opaque);
inline constexpr const char* kTransparencyNote = "its transparent parts are laid over mid grey.";
/// `frame`, with the index and the times of `original`.
VideoFrame timed_like(VideoFrame frame, const VideoFrame& original);

}  // namespace limen
