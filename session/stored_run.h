#pragma once

#include "session/plan.h"

namespace limen {

/// The plan that a journal was run with, from the design and the profile inside it. `study_folder` is where the
/// protocol's files now are, if they cannot be found from the journal. Refuses when one is missing or has changed.
Plan plan_of(const Journal& journal, const std::string& study_folder);

/// Rebuilds a journal's plan for going on with the run. Beyond the checks of plan_of(), it refuses when the display
/// profile has changed, or when a past trial or its stimulus no longer comes out as it was logged.
Plan plan_to_resume(const Journal& journal, const std::string& study_folder);

/// Refuses unless `hash` is the one that was logged for a trial.
void require_same_stimulus(const Journal& journal, int index, const std::string& hash);

}  // namespace limen
