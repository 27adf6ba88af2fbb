#pragma once

#include "engine/style.h"
#include "session/plan.h"

namespace limen {

/// The screen during one interval of a trial. The window, `preview` and `replay` all draw it from here, so they give
/// the same pixels. Each of the interval's views is in the renderer's slot of its number. Where several share a place,
/// the first of them is up, unless `chosen` is another's number.
Scene clip_scene(const Plan& plan, const Style& style, const ClipTrial& shown, const Trial& trial, std::uint64_t seed,
                 int interval, int chosen = 0);

/// The place of one of `count` buttons in a row at the foot of the screen.
Rect foot_button(const Style& style, int which, int count);

}  // namespace limen
