#pragma once

#include <optional>

#include "session/plan.h"

namespace limen {

/// Draws one trial off screen, with the test at A, and writes `reference.npy`, `test.npy` and `screen.png`. The
/// condition is the first unless one is named, and the level the procedure's first unless one is given.
Json preview(const Plan& plan, const std::optional<std::string>& condition, std::optional<double> level,
             const std::string& folder);

struct ReplayRequest {
  int trial = 0;
  /// A refresh of a threshold trial, by default the middle of the test's showing; or a frame of a clip, by default 0.
  std::optional<int> frame;
  /// For ratings, the reference in place of the test.
  bool reference = false;
  std::string png_path;
};

/// Draws a past trial again. Refuses if the stimulus does not have the hash that was logged at the time.
Json replay(const Plan& plan, const Journal& journal, const ReplayRequest& request);

}  // namespace limen
