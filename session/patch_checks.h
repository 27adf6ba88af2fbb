#pragma once

#include <set>

#include "session/paradigm.h"

namespace limen {

/// What checking one condition of a threshold study found out.
struct PatchFacts {
  /// The least screen that holds its trials.
  Size extent;
  std::vector<RefreshLimit> refresh_limits;
  /// The frame rates of the condition's clips.
  std::vector<double> frame_rates_hz;
  /// The parts of a trial that share pixels, and so must take turns.
  std::set<std::pair<Role, Role>> rivals;
  /// The largest area that flickers strongly at one time.
  double flickering_area_deg2 = 0;
  bool stimulus_moves = false;
};

/// Refuses a condition that cannot be shown truthfully at some level that its procedure can reach. A clip that has not
/// been given a duration is given its own length.
PatchFacts check_patches(Protocol& protocol, int condition, const StimulusContext& context, const PlanOptions& options);

/// Refuses a refresh rate at which the condition cannot be shown.
void require_refresh_suits(const Protocol& protocol, int condition, const PatchFacts& facts, double refresh_hz);
/// A line for each time of the protocol's tasks that whole refreshes miss by more than 5%.
std::vector<std::string> rounding_warnings(const Protocol& protocol, double refresh_hz);

}  // namespace limen
