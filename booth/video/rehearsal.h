#pragma once

#include "booth/stage.h"
#include "booth/video/playback_plan.h"
#include "session/plan.h"

namespace limen {

/// 4,000 MB, or half of the memory that is free if that is less.
double usual_video_memory_mb();

/// Decodes the start of a clip, and draws it without showing it.
ClipCost measure_clip(Stage& stage, const Footage& clip);

/// Measures every clip of a study, decides how each is played, and loads those that can be loaded now. It refuses as
/// plan_playback() does. The result is empty for a study without video.
PlaybackPlan rehearse_clips(const Plan& plan, Stage& stage, ClipStore& store, const PlaybackLimits& limits);

}  // namespace limen
