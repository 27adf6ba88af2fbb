#pragma once

#include "booth/stage.h"
#include "session/run.h"

namespace limen {

/// Runs a person through a protocol, in a new journal. `isoluminance_path` is a result of `calibrate isoluminance`, or
/// empty.
RunOutcome run_session(RunRequest request, const WindowOptions& window, const std::string& isoluminance_path);

/// Goes on with an unfinished run, of a person or a model. `study_folder` is where the protocol's files now are, if
/// they cannot be found from the journal. A run that was in a window is resumed in one.
RunOutcome resume_session(const std::string& journal_path, const std::string& study_folder, WindowOptions window);

/// Everything that a researcher should know before running a plan at this refresh rate. Refuses a rate that cannot show
/// it, and answer keys that cannot be pressed.
std::vector<std::string> warnings_for(const Plan& plan, double refresh_hz);

}  // namespace limen
