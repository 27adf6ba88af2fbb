#pragma once

#include "session/run.h"

namespace limen {

/// Runs simulated observers, one journal each. `request.observer` is not used.
std::vector<RunOutcome> simulate_sessions(const RunRequest& request, const std::string& model_path, int observers,
                                          std::vector<std::string>& warnings, double refresh_hz = kUsualRefreshHz);

/// Goes on with a simulated run, in its locked file.
RunOutcome resume_simulation(const Plan& plan, const Journal& journal, AppendFile file);

}  // namespace limen
