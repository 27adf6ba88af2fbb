#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// The setting that says how a picture's codes stand for light.
struct EncodingSetting {
  std::string key;
  std::string value;

  /// Whether the codes that read_still() gives are sRGB. Otherwise they are the file's own, whatever it states.
  bool is_srgb() const { return value == "srgb" || value == "icc"; }
};

/// A picture file that the protocol names at `place`. Refuses a video.
VideoFrame read_still(const std::string& name, const Place& place, const EncodingSetting& encoding,
                      const StimulusContext& context);
/// From 0 to 1. The codes are sRGB, unless they are linear in light.
Image luminance_of(const VideoFrame& picture, bool is_linear);

/// `texture`, `texture_encoding` and `texture_width_deg`.
Parameters texture_parameters();
/// Text that differs when those three do.
std::string texture_key(const Settings& settings);

/// The texture's luminance in screen pixels, over `canvas` pixels around its centre, as a ratio to its mean inside the
/// `patch`. Refuses a texture that does not cover the patch; beyond the patch it may be mirrored.
Image texture_canvas(const Settings& settings, const StimulusContext& context, Size patch, Size canvas);

/// The part of a canvas that the patch shows.
Image centre_of(const Image& canvas, Size patch);

}  // namespace limen
