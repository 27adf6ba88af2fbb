#pragma once

#include <functional>
#include <memory>

#include "core/motion.h"
#include "core/video_frame.h"
#include "stimuli/inputs/context.h"
#include "stimuli/media/frames/clip.h"

namespace limen {

/// A clip as one side of a stimulus.
struct Footage {
  /// Opens it at its start. The stimulus's context must still exist.
  std::function<std::unique_ptr<Clip>()> open;
  FrameRendering rendering;
  double duration_s = 0;
  double frame_rate_hz = 0;
  /// Differs when the file or its degradations do.
  std::uint64_t hash = 0;
  /// Equal only for clips that have the same frames. It covers what one side of a pair takes from the other too.
  std::uint64_t identity = 0;
};

/// What one patch shows, as a function of the time from its onset.
struct Movie {
  /// Linear channel outputs, which oscillations and sprites add to. For footage, its first frame.
  SharedImage steady;
  Motion motion;

  Size size() const { return steady->size(); }
  /// Linear channel outputs at the envelope's plateau: the plain twin of what the engine draws.
  Image light_at(double time_s, const StimulusContext& context) const;
};

/// `seed` for a motion that is still, so that a still pair's hash is that of its pixels.
std::uint64_t hash_of(const Motion& motion, std::uint64_t seed);

}  // namespace limen
