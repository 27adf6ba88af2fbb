#pragma once

#include <optional>

#include "session/plan.h"

namespace limen {

struct PreviewRequest {
  /// The condition to draw. By default it is the first.
  std::optional<std::string> condition;
  /// The level to draw. By default it is the procedure's first.
  std::optional<double> level;
  /// The time from the stimulus's onset.
  double time_s = 0;
  std::string folder;
};

/// Draws one trial off screen, with no ramp and the test at A, and writes `reference.npy`, `test.npy` and `screen.png`.
/// A mask, a cue and an adaptor each get a screen of their own. Fresh noise is drawn as for a run with the seed 0.
Json preview(const Plan& plan, const PreviewRequest& request);

struct ReplayRequest {
  int trial = 0;
  /// A refresh of a threshold trial, from the stimulus's onset, by default the middle of the test's showing; or a frame
  /// of a clip, by default 0.
  std::optional<int> frame;
  /// For ratings, draw the reference in place of the test.
  bool reference = false;
  std::string png_path;
  /// Where pictures take turns, the name of the one to draw. By default it is the first test.
  std::string shown;
};

/// Draws a past trial again. Refuses if the stimulus does not have the hash that was logged at the time.
Json replay(const Plan& plan, const Journal& journal, const ReplayRequest& request);

}  // namespace limen
