#include "console/observers_pane.h"

#include <algorithm>

#include "core/name_index.h"
#include "core/system/files.h"
#include "core/text.h"
#include "protocols/observers.h"
#include "reports/labels.h"

namespace limen {
namespace {

using OwnRuns = std::vector<const ListedRun*>;

/// A path that starts with a dash would be read as a flag.
std::string path_word(const std::string& path) { return shell_word(path.starts_with("-") ? "./" + path : path); }

std::string start_command(const StartCommand& start, const std::string& observer) {
  return fmt::format("limen run {} --display {} --observer{}{}{}", path_word(start.protocol_path),
                     path_word(start.display), observer.starts_with("-") ? "=" : " ", shell_word(observer),
                     start.out.empty() ? "" : " --out " + path_word(start.out));
}

std::string record_words(const OwnRuns& runs) {
  Json record = Json::object();
  for (const ListedRun* run : runs) record.merge(run->head.session.observer_record);
  std::vector<std::string> parts;
  for (const std::string& name : record.keys()) {
    if (!record[name].is_null()) parts.push_back(setting_words(name, readable(record[name])));
  }
  return join(parts, ", ");
}

Json run_json(const ListedRun& run, const std::set<std::string>& running, const Plan* plan) {
  const SessionRecord& session = run.head.session;
  std::vector<std::string> remarks;
  if (session.order_row >= 0) remarks.push_back(fmt::format("row {} of the Latin square", session.order_row));
  if (!run.head.corrected_id.empty()) remarks.push_back(fmt::format("typed as “{}”", session.observer));
  if (!run.exclusion.empty()) remarks.push_back("excluded: " + run.exclusion);
  if (plan != nullptr && session.design->id != plan->design()->id)
    remarks.emplace_back("another version of the protocol");
  if (!run.head.torn_line.empty() && !running.contains(run.head.path)) remarks.emplace_back("its last line is torn");
  return Json::object({{"journal", run.head.path},
                       {"started_utc", session.started_utc},
                       {"state", state_of(run.head, running)},
                       {"trials", run.trials},
                       {"remarks", join(remarks, "; ")}});
}

Json observer_json(const std::string& id, const OwnRuns& runs, const std::set<std::string>& running, const Plan* plan,
                   const StartCommand& start) {
  // A run of another study that shares the folder does not count. One of an earlier version of this study does.
  const auto latest = [&](std::string_view state) {
    const auto found = std::find_if(runs.rbegin(), runs.rend(), [&](const ListedRun* run) {
      const SessionRecord& session = run->head.session;
      const bool is_ours = plan == nullptr || session.design->id == plan->design()->id ||
                           file_name_of(session.protocol_file.absolute) == file_name_of(start.protocol_path);
      return is_ours && state_of(run->head, running) == state && (run->exclusion.empty() || state == "running");
    });
    return found == runs.rend() ? nullptr : *found;
  };
  const auto is_excluded = [](const ListedRun* run) { return run->excludes_observer; };
  std::string state = std::ranges::any_of(runs, is_excluded) ? "excluded" : "not started";
  for (const char* better : {"part-way", "finished", "running"}) {
    if (latest(better) != nullptr) state = better;
  }
  std::string command;
  if (state == "not started") command = start_command(start, id);
  if (state == "part-way") command = "limen resume " + path_word(latest(state)->head.path);
  Json listed = Json::array();
  for (const ListedRun* run : runs) listed.push(run_json(*run, running, plan));
  return Json::object({{"id", id},
                       {"state", state},
                       {"simulated", !runs.empty() && runs[0]->head.session.simulated()},
                       {"record", record_words(runs)},
                       {"command", command},
                       {"runs", listed}});
}

/// The first of P01, P02 and so on that nobody has.
std::string next_free_id(const NameIndex& ids) {
  for (int number = 1;; ++number) {
    if (std::string id = numbered_observer(number); ids.find(id) < 0) return id;
  }
}

}  // namespace

std::string_view state_of(const Journal& head, const std::set<std::string>& running) {
  return head.finished ? "finished" : (running.contains(head.path) ? "running" : "part-way");
}

Json observers_json(const RunList& runs, const std::set<std::string>& running, const Plan* plan,
                    const StartCommand& start) {
  NameIndex ids;
  for (const std::string& id : plan != nullptr ? plan->protocol().planned_observers : std::vector<std::string>())
    ids.add(id);
  std::vector<OwnRuns> by_observer(ids.size());
  for (const bool simulated : {false, true}) {
    for (const ListedRun* run : runs.runs()) {
      if (run->head.session.simulated() != simulated) continue;
      const int number = ids.add(observer_id(run->head));
      by_observer.resize(ids.size());
      by_observer[number].push_back(run);
    }
  }
  Json observers = Json::array();
  for (int i = 0; i < ids.size(); ++i) observers.push(observer_json(ids[i], by_observer[i], running, plan, start));
  return Json::object({{"observers", observers},
                       {"new_observer", start_command(start, next_free_id(ids))},
                       {"problems", Json::array_of(runs.problems())}});
}

}  // namespace limen
