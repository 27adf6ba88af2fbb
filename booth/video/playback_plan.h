#pragma once

#include <map>

#include "booth/clip_store.h"
#include "session/staged_trial.h"

namespace limen {

/// What one clip costs on this machine.
struct ClipCost {
  /// For one frame: to decode, scale and degrade it, and to upload and draw it.
  double decode_s = 0;
  double draw_s = 0;
  int frames = 0;
  /// Of the whole clip, decoded.
  double bytes = 0;
};

struct PlaybackLimits {
  double memory_mb = 0;
  /// The longest that the clips of one trial may take to load.
  double longest_wait_s = 30;
  /// A clip that cannot be drawn in time is only warned of.
  bool allow_late_frames = false;
};

struct PlaybackPlan {
  Holding holding;
  /// All that are held fit in memory together, so they can be loaded before the observer sits down.
  bool loads_at_start = false;
  /// The most that is held at once, and the longest that a trial's clips take to load.
  double most_mb = 0;
  double longest_load_s = 0;
  std::vector<std::string> warnings;
};

/// A clip that takes at most half its frames' time is decoded as it plays. Any other is held in memory, or if that
/// passes a limit, decoded as it plays provided it takes at most 80%. Refuses where neither will do. `costs` are by
/// Footage::identity, and with `draws_every_refresh` a frame that is held is drawn again and again.
PlaybackPlan plan_playback(const std::vector<ClipSet>& sets, const std::map<std::uint64_t, ClipCost>& costs,
                           double refresh_hz, bool draws_every_refresh, const PlaybackLimits& limits);

}  // namespace limen
