#include "journal/collection.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/error.h"
#include "core/name_index.h"
#include "core/system/files.h"
#include "core/system/parallel.h"
#include "core/text.h"
#include "journal/reader.h"
#include "journal/record_json.h"

namespace limen {
namespace {

/// True when every answer in `part` stands in `whole` too.
bool continues(const Journal& whole, const Journal& part) {
  const auto same = [](const TrialRecord& a, const TrialRecord& b) { return encode(a, "") == encode(b, ""); };
  const auto settled = std::ssize(part.trials) - static_cast<int>(part.last_trial_pending);
  return part.trials.size() <= whole.trials.size() &&
         std::equal(part.trials.begin(), part.trials.begin() + settled, whole.trials.begin(), same);
}

void require_none_misplaced(const std::string& folder) {
  if (const std::vector<std::string> faults = misplaced_amendments(folder); !faults.empty()) refuse("{}", faults[0]);
}

std::vector<std::string> journal_files(const std::vector<std::string>& paths, std::vector<std::string>& notes) {
  std::vector<std::string> found;
  for (const std::string& path : paths) {
    if (!is_folder(path)) {
      found.push_back(path);
      continue;
    }
    const std::vector<std::string> files = files_below(path, ".jsonl");
    if (files.empty()) refuse_at({path}, "this folder holds no journal (.jsonl).");
    require_none_misplaced(path);
    for (const std::string& file : files) {
      if (require_file(file) > 0) {
        found.push_back(file);
      } else {
        notes.push_back(file + " is empty: that run never started.");
      }
    }
  }
  if (found.empty()) refuse("every journal that was given is empty.");
  return found;
}

class Collector {
 public:
  explicit Collector(JournalCollection& collection) : all_(collection) {}

  const Amendments& amendments_beside(const std::string& file) {
    const auto [entry, is_new] = by_folder_.try_emplace(folder_of(file), folder_of(file));
    if (!is_new) return entry->second;
    entry->second.require_all_apply();
    require_none_misplaced(entry->first);
    return entry->second;
  }

  /// A journal without a design is one that is excluded by its name and could not be read.
  void add(Journal journal) {
    const Amendments& amendments = amendments_beside(journal.path);
    if (const Amendment* correction = amendments.correct(journal))
      note(*correction, journal, trim(journal.session.observer));
    if (const Amendment* exclusion = amendments.exclusion_of(journal.path, observer_id(journal))) {
      note(*exclusion, journal, observer_id(journal));
      excluded_runs_.insert(journal.session.run_id);
      return;
    }
    const int run = runs_.add(journal.session.run_id);
    if (run == count_of(all_.journals)) return all_.journals.push_back(std::move(journal));
    Journal& kept = all_.journals[run];
    if (journal.whole_bytes > kept.whole_bytes) std::swap(kept, journal);
    if (!continues(kept, journal)) {
      refuse("{} and {} are copies of one run with different answers. Give only one of them.", kept.path, journal.path);
    }
    if (kept.corrected_id.empty()) kept.corrected_id = journal.corrected_id;
    all_.notes.push_back(fmt::format("{} is a duplicate: the same run as {}, given twice. It is counted once.",
                                     journal.path, kept.path));
  }

  void exclude(const std::string& observer) {
    const auto is_excluded = [&](const AppliedAmendment& done) {
      return done.amendment.excludes() && done.amendment.observer == observer;
    };
    std::vector<std::string> ids;
    for (const Journal& journal : all_.journals) {
      add_once(ids, std::string(observer_id(journal)));
      if (observer_id(journal) != observer) continue;
      note({.observer = observer, .reason = "given with --exclude"}, journal, observer);
      excluded_runs_.insert(journal.session.run_id);
    }
    if (std::ranges::none_of(all_.amendments, is_excluded))
      refuse("--exclude: no journal has the observer \"{}\".{}", observer, suggestion(observer, ids));
  }

  /// A copy of an excluded run in another folder goes too.
  void drop_excluded() {
    std::erase_if(all_.journals, [&](const Journal& one) { return excluded_runs_.contains(one.session.run_id); });
    if (all_.journals.empty()) refuse("every run is excluded, so there is nothing left.");
    for (const AppliedAmendment& applied : all_.amendments) {
      all_.notes.push_back(applied.sentence());
      const auto stays = std::ranges::find(all_.journals, applied.amendment.observer, observer_id);
      if (!applied.amendment.excludes() || stays == all_.journals.end()) continue;
      all_.notes.push_back(fmt::format("{} has that id too, and is NOT excluded: {} applies to its own folder alone.",
                                       stays->path, applied.amendment.place.file));
    }
  }

 private:
  void note(const Amendment& amendment, const Journal& journal, std::string_view observer) {
    auto applied = std::ranges::find_if(all_.amendments, [&](const AppliedAmendment& other) {
      return other.amendment.to_json() == amendment.to_json();
    });
    if (applied == all_.amendments.end()) applied = all_.amendments.insert(applied, {amendment, std::string(observer)});
    add_once(applied->journals, file_name_of(journal.path));
    if (journal.session.design) add_once(applied->design_ids, journal.design().id);
  }

  JournalCollection& all_;
  std::map<std::string, Amendments> by_folder_;
  NameIndex runs_;
  std::set<std::string> excluded_runs_;
};

}  // namespace

std::string AppliedAmendment::sentence() const {
  const std::string subject = amendment.journal.empty() ? fmt::format("The observer \"{}\"", observer)
                                                        : fmt::format("The run {}", amendment.journal);
  return fmt::format("{} {} ({}).", subject,
                     amendment.excludes() ? "is excluded" : fmt::format("is counted as \"{}\"", amendment.correct_id),
                     amendment.reason);
}

JournalCollection read_journals(const std::vector<std::string>& paths, const std::vector<std::string>& also_excluded) {
  JournalCollection all;
  Collector collector(all);
  const std::vector<std::string> files = journal_files(paths, all.notes);
  std::vector<const Amendment*> by_name;
  by_name.reserve(files.size());
  for (const std::string& file : files) by_name.push_back(collector.amendments_beside(file).exclusion_of(file, ""));
  std::vector<Journal> read(files.size());
  parallel_for(count_of(files), [&](int i) {
    try {
      read[i] = read_journal(files[i]);
    } catch (const InputError&) {
      if (by_name[i] == nullptr) throw;
      read[i].path = files[i];
    }
  });
  for (Journal& journal : read) collector.add(std::move(journal));
  for (const std::string& observer : also_excluded) collector.exclude(std::string(trim(observer)));
  collector.drop_excluded();
  for (const Journal& journal : all.journals) {
    if (!journal.torn_line.empty()) all.notes.push_back(journal.path + ": its torn last line was set aside.");
    if (!journal.finished) {
      all.notes.push_back(fmt::format("{} is unfinished, with {} so far. \"limen resume\" continues it.", journal.path,
                                      counted(journal.trials.size(), "trial")));
    }
  }
  return all;
}

}  // namespace limen
