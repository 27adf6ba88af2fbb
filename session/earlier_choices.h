#pragma once

#include "session/run.h"

// What active sampling starts from. It is copied into each new journal, so that a run resumes without those files.
namespace limen {

bool starts_from_earlier_runs(const Protocol& protocol);

/// From the journals that the protocol's start_from names. People start from people alone, and simulated observers
/// from simulated ones. What was used and what was passed over is logged.
EarlierChoices read_earlier_choices(const Plan& plan, const RunRequest& request, bool simulated);

/// Adds a run's choices between conditions that `design` has too, with the same stimuli. False when it has none.
bool add_choices(const Journal& journal, const Design& design, EarlierChoices& choices);

}  // namespace limen
