#include "session/earlier_choices.h"

#include <set>

#include "core/system/files.h"
#include "core/system/log.h"
#include "core/text.h"
#include "journal/reader.h"

namespace limen {
namespace {

std::vector<std::string> journal_paths(const Settings& procedure, const RunRequest& request, bool simulated) {
  std::vector<std::string> paths;
  for (const std::string& named : procedure.value("start_from").texts()) {
    const std::string path = join_path(folder_of(request.protocol_path), named);
    if (is_folder(path)) {
      for (std::string& below : files_below(path, ".jsonl")) paths.push_back(std::move(below));
    } else if (path_exists(path)) {
      paths.push_back(path);
    } else if (!simulated) {
      log_warning(fmt::format("{}there is no {}. Name the folder that the journals are written to, which is {}.",
                              procedure.place("start_from").prefix(), path,
                              relative_path(request.folder, folder_of(request.protocol_path))));
    }
  }
  return paths;
}

}  // namespace

bool starts_from_earlier_runs(const Protocol& protocol) {
  return protocol.procedure.declares("start_from") && protocol.procedure.has("start_from");
}

EarlierChoices read_earlier_choices(const Plan& plan, const RunRequest& request, bool simulated) {
  EarlierChoices choices;
  if (!starts_from_earlier_runs(plan.protocol())) return choices;
  std::set<std::string> runs;
  for (const std::string& path : journal_paths(plan.protocol().procedure, request, simulated)) {
    try {
      const Journal journal = read_journal(path);
      if (journal.session.simulated() != simulated || !runs.insert(journal.session.run_id).second) continue;
      if (!add_choices(journal, *plan.design(), choices))
        log_warning(fmt::format("start_from: {} has no choices between this protocol's conditions.", path));
    } catch (const InputError& error) {
      // It only guides the choice of pairs, and is no reason to send an observer away.
      log_warning(fmt::format("start_from: a journal was passed over. {}", error.what()));
    }
  }
  double trials = 0;
  for (const PairCount& count : choices.counts) trials += count.trials();
  log_info(fmt::format("Sampling starts from {} in {}.", counted(nearest_int(trials), "answer"),
                       counted(choices.journals.size(), "earlier journal")));
  return choices;
}

bool add_choices(const Journal& journal, const Design& design, EarlierChoices& choices) {
  std::map<std::string, int> numbers;
  for (const ConditionRecord& condition : journal.design().conditions) {
    const int number = design.find_condition(condition.name);
    if (number >= 0 && design.conditions[number].stimulus == condition.stimulus) numbers[condition.name] = number;
  }
  PairTally tally;
  for (const PairCount& count : choices.counts) tally.add(count);
  bool found = false;
  for (const TrialRecord& trial : journal.trials) {
    if (!trial.is_paired_choice() || !numbers.contains(trial.shown[0]) || !numbers.contains(trial.shown[1])) continue;
    const PairCount count{numbers[trial.shown[0]], numbers[trial.shown[1]], trial.a_wins(), 1 - trial.a_wins()};
    if (count.a == count.b || design.conditions[count.a].source != design.conditions[count.b].source) continue;
    tally.add(count);
    found = true;
  }
  choices.counts = tally.pairs();
  if (found) choices.journals.push_back(file_name_of(journal.path));
  return found;
}

}  // namespace limen
