#pragma once

#include "booth/stage.h"
#include "session/plan.h"

namespace limen {

struct RunRequest {
  std::string protocol_path;
  /// A profile's path, or "nominal".
  std::string display;
  std::string observer;
  std::string folder;
  std::uint64_t seed = 0;
  WindowOptions window;
  /// A result of `calibrate isoluminance`, or empty.
  std::string isoluminance_path;
};

struct RunOutcome {
  std::string journal_path;
  int trials = 0;
  /// Why it did not reach its end; empty when it did.
  std::string stopped_by;
};

/// Runs a person through a protocol, in a new journal.
RunOutcome run_session(const RunRequest& request);

/// Goes on with an unfinished run, of a person or a model. `study_folder` is where the protocol's files now are, if
/// they cannot be found from the journal. A run that was in a window is resumed in one.
RunOutcome resume_session(const std::string& journal_path, const std::string& study_folder, WindowOptions window);

/// Runs simulated observers, one journal each. `request.observer` and `request.window` are not used.
std::vector<RunOutcome> simulate_sessions(const RunRequest& request, const std::string& model_path, int observers,
                                          std::vector<std::string>& warnings);

/// The plan that a journal was run with, from the protocol and the profile inside it. Refuses when an input file is
/// missing or has changed.
Plan plan_of(const Journal& journal, const std::string& study_folder);

/// Everything that a researcher should know before running a plan at this refresh rate.
std::vector<std::string> warnings_for(const Plan& plan, double refresh_hz);

}  // namespace limen
