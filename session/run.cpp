#include "session/run.h"

#include "core/hash.h"
#include "core/system/clock.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/text.h"
#include "core/version.h"
#include "journal/amendments.h"
#include "session/trial_loop.h"

namespace limen {
namespace {

FileLocation locate(const std::string& path, const std::string& journal_folder) {
  const std::string absolute = join_path(absolute_path(folder_of(path)), file_name_of(path));
  return {absolute, join_path(relative_path(folder_of(path), journal_folder), file_name_of(path))};
}

}  // namespace

SessionRecord session_record(const Plan& plan, const RunRequest& request) {
  const DisplayProfile& profile = plan.profile();
  return {.run_id = hash_to_text(fresh_seed()),
          .version = std::string(kVersion),
          .started_utc = utc_timestamp(),
          .observer = request.observer,
          .seed = request.seed,
          .protocol = plan.protocol().document,
          .protocol_file = locate(request.protocol_path, request.folder),
          .display = to_json(profile),
          .display_file = request.display == kNominalDisplay ? FileLocation() : locate(request.display, request.folder),
          .inputs = plan.inputs(),
          .screen = {"", profile.resolution.width, profile.resolution.height, profile.bits},
          .design = plan.design(),
          .notes = plan.warnings_and_notes()};
}

std::vector<std::string> earlier_run_warnings(const Plan& plan, const std::string& observer, const RunList& earlier) {
  std::vector<std::string> warnings;
  for (const std::string& problem : earlier.problems())
    warnings.push_back("An earlier journal, or an amendment, cannot be read. " + problem);
  for (const ListedRun* run : earlier.runs()) {
    const Journal& head = run->head;
    const bool same_design = head.design().id == plan.design()->id;
    if (observer_id(head) != observer) {
      if (trim(head.session.observer) != observer) continue;
      add_once(warnings,
               fmt::format("The id \"{}\" has been corrected to \"{}\" in {}. Check that this does not apply to "
                           "the new run too.",
                           observer, head.corrected_id, kAmendmentsFile));
    } else if (run->excludes_observer) {
      add_once(warnings, fmt::format("The observer \"{}\" is excluded ({}), so this run will be left out too. Give a "
                                     "replacement an id of their own.",
                                     observer, run->exclusion));
    } else if (!run->exclusion.empty()) {
      continue;
    } else if (!head.finished) {
      warnings.push_back(fmt::format(
          "The observer \"{}\" has an unfinished run{}, with {}. This starts a new one. To resume that one "
          "instead, stop now and use: limen resume {}",
          observer, same_design ? "" : " of another protocol", counted(run->trials, "trial"), shell_word(head.path)));
    } else if (same_design) {
      warnings.push_back(fmt::format(
          "The observer \"{}\" has already run this protocol ({}). Analysis merges runs that have one id, so give "
          "another id if this is another person.",
          observer, head.path));
    }
  }
  if (const std::vector<std::string>& planned = plan.protocol().planned_observers;
      !planned.empty() && !contains(planned, observer))
    warnings.push_back(fmt::format("\"{}\" is not among the protocol's planned observers.{}", observer,
                                   suggestion(observer, planned)));
  return warnings;
}

std::string resume_advice(const std::string& journal_path) {
  return fmt::format("The answers so far are kept. To resume: limen resume {}", shell_word(journal_path));
}

RunOutcome conduct(const Plan& plan, const Journal& so_far, Observer& observer, JournalWriter& writer) {
  const auto note_stop = [&](const char* cause) {
    writer.on_write_failure({});
    try {
      writer.add_event("stop", cause);
    } catch (const std::runtime_error&) {
      // The journal may be what failed, and the cause is reported either way.
    }
  };
  try {
    return {writer.path(), run_trials(plan, so_far, observer, writer)};
  } catch (const RunStopped& stop) {
    note_stop(stop.what());
    log_error(fmt::format("Stopped: {}. {}", stop.what(), resume_advice(writer.path())));
    return {writer.path(), count_of(read_journal(writer.path()).trials), stop.what()};
  } catch (const InputError& error) {
    note_stop(error.what());
    refuse("{}\n{}", error.what(), resume_advice(writer.path()));
  } catch (const std::runtime_error& error) {
    note_stop(error.what());
    fail("{}\n{}", error.what(), resume_advice(writer.path()));
  }
}

}  // namespace limen
