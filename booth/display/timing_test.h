#pragma once

#include "analysis/display/timing_report.h"
#include "booth/stage.h"

namespace limen {

/// Draws at every refresh for `seconds` in all, under each of four loads in turn, and notes every flip. Nothing that it
/// shows flickers. Throws RunStopped on Esc, a closed window, a signal or a change of the monitor.
std::vector<TimedLoad> time_flips(Stage& stage, Vector3 background, double seconds);

/// What a bug report needs to know of the machine, the desktop and the clock.
std::vector<NamedResult> describe_setup(Stage& stage);

}  // namespace limen
