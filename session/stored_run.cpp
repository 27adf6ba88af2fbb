#include "session/stored_run.h"

#include <algorithm>

#include "calibration/isoluminance.h"
#include "core/hash.h"
#include "core/system/file_hash.h"
#include "core/system/files.h"
#include "core/system/parallel.h"
#include "protocols/stored_design.h"
#include "session/trial_loop.h"

namespace limen {
namespace {

/// Where a file that the journal names may be now, the likelier first.
std::vector<std::string> whereabouts(const FileLocation& file, const Journal& journal) {
  if (file.absolute.empty()) return {};
  return {join_path(folder_of(journal.path), file.from_journal), file.absolute};
}

std::string find_study_folder(const Journal& journal, const std::string& given) {
  if (!given.empty()) return given;
  const std::vector<InputRecord>& inputs = journal.session.inputs;
  for (const std::string& protocol : whereabouts(journal.session.protocol_file, journal)) {
    std::string folder = folder_of(protocol);
    if (std::all_of(inputs.begin(), inputs.end(),
                    [&](const InputRecord& input) { return path_exists(join_path(folder, input.path)); }))
      return folder;
  }
  return folder_of(join_path(folder_of(journal.path), journal.session.protocol_file.from_journal));
}

/// A profile's file may have gone, for the journal holds a copy. One that is there must not have changed, since that
/// would mean that the display has; being verified again is no change.
void require_same_profile(const Journal& journal) {
  for (const std::string& path : whereabouts(journal.session.display_file, journal)) {
    if (!path_exists(path)) continue;
    const auto hash_of_profile = [](Json profile) { return hash_text(profile.erase("verification").dump()); };
    const std::string now = hash_of_profile(to_json(load_profile(path)));
    const std::string then =
        hash_of_profile(to_json(profile_from_json(journal.session.display, {journal.path, 1, "display"})));
    if (now == then) return;
    refuse_at({path},
              "this display profile has changed since the run began (its hash was {}, and is {}). Put the old one "
              "back, or start a new run.",
              then, now);
  }
}

}  // namespace

Plan plan_of(const Journal& journal, const std::string& study_folder) {
  const SessionRecord& session = journal.session;
  const std::string folder = find_study_folder(journal, study_folder);
  for (const InputRecord& input : session.inputs) {
    const std::string path = join_path(folder, input.path);
    if (!path_exists(path))
      refuse_at({path}, "no such file, and the run needs it. If the study has moved, give its folder with --study.");
    if (const std::string hash = hash_file(path); hash != input.hash) {
      refuse_at({path},
                "this file has changed since the run began (its hash was {}, and is {}). Put the old one back, or "
                "start a new run.",
                input.hash, hash);
    }
  }
  const DisplayProfile profile = profile_from_json(session.display, {journal.path, 1, "display"});
  Protocol protocol = parse_protocol(session.protocol, join_path(folder, file_name_of(session.protocol_file.absolute)));
  adopt_design(protocol, journal.design(), {journal.path, 1, "design"});
  const LuminanceNulls nulls =
      nulls_from(session.isoluminance, {journal.path, 1, "isoluminance"}, session.observer, profile);
  return {std::move(protocol), profile, {nulls, false, false}, session.design};
}

void require_same_stimulus(const Journal& journal, int index, const std::string& hash) {
  const std::string& logged = journal.trials[index].stimulus_hash;
  if (hash == logged) return;
  refuse_at({journal.path},
            "trial {} had a stimulus with the hash {}, and it now comes out as {}. Another build of limen, or an edit, "
            "changes it.",
            index, logged, hash);
}

Plan plan_to_resume(const Journal& journal, const std::string& study_folder) {
  require_same_profile(journal);
  Plan plan = plan_of(journal, study_folder);
  const std::vector<Trial> trials = past_trials(plan, journal);
  std::vector<std::string> hashes(trials.size());
  parallel_for(count_of(trials), [&](int i) {
    if (!journal.trials[i].stimulus_hash.empty())
      hashes[i] = plan.paradigm().stimulus_hash(trials[i], journal.session.seed);
  });
  for (int i = 0; i < count_of(trials); ++i) require_same_stimulus(journal, i, hashes[i]);
  return plan;
}

}  // namespace limen
