#pragma once

#include "booth/stage.h"
#include "booth/triggers.h"
#include "session/run.h"

namespace limen {

/// The equipment of a run, as its command gives it.
struct BoothOptions {
  WindowOptions window;
  /// The memory for decoded video. By default it is usual_video_memory_mb().
  std::optional<double> video_memory_mb;
  std::optional<double> longest_wait_s;
  /// A run that is resumed without these has those that it had.
  std::optional<TriggerSettings> triggers;
};

/// What the command says of the person.
struct PersonOptions {
  /// A result of `calibrate isoluminance`, or empty.
  std::string isoluminance_path;
  /// Values of the protocol's observer fields, each as "name=value".
  std::vector<std::string> record;
};

/// Runs a person through a protocol, in a new journal.
RunOutcome run_session(RunRequest request, const BoothOptions& options, const PersonOptions& person);

/// Goes on with an unfinished run, of a person or a model. `study_folder` is where the protocol's files now are, if
/// they cannot be found from the journal. A run that was in a window is resumed in one.
RunOutcome resume_session(const std::string& journal_path, const std::string& study_folder, BoothOptions options);

/// Everything that a researcher should know before running a plan at this refresh rate. Refuses a rate that cannot show
/// it, and answer keys that cannot be pressed.
std::vector<std::string> warnings_for(const Plan& plan, double refresh_hz);

}  // namespace limen
