#include "journal/reader.h"

#include <algorithm>
#include <optional>

#include "core/error.h"
#include "core/formats/json_io.h"
#include "core/formats/text_decoding.h"
#include "core/limits.h"
#include "core/name_index.h"
#include "core/system/files.h"
#include "core/text.h"
#include "journal/record_json.h"

namespace limen {
namespace {

/// Adds records to a journal, and checks that they follow one another as a run writes them.
class JournalBuilder {
 public:
  explicit JournalBuilder(Journal& journal) : journal_(journal) {}

  void add(const Json& record) {
    const std::string& kind = record.at("record").text();
    if (!journal_.session.design) return open(record);
    if (journal_.finished) refuse("a record follows the end of the run");
    if (kind == "trial" || kind == "early_answer" || kind == "spoiled") {
      add_answer(record, kind);
    } else if (kind == "track") {
      journal_.tracks.push_back(decode_track(record));
      require_condition(journal_.tracks.back().condition);
    } else if (kind == "sample") {
      journal_.samples.push_back(decode_sample(record));
      require_next_index(journal_.samples.back().index);
      journal_.next_attempt = journal_.samples.back().attempt + 1;
    } else if (kind == "resume") {
      journal_.resumes.emplace_back(count_of(journal_.trials), decode_screen(record.at("screen")));
    } else if (kind == "practice") {
      ++journal_.practice_trials;
    } else if (kind == "end") {
      if (record["trials"].is_number()) require_next_index(record["trials"].integer());
      journal_.finished = true;
    } else if (kind == "event") {
      const int cut_short = static_cast<int>(record["event"] == kCutShortEvent);
      journal_.next_attempt += cut_short;
      journal_.next_interruptions += cut_short;
    } else if (kind != "trigger") {
      refuse("a record of the kind \"{}\" does not belong here", shortened(kind, 40));
    }
  }

 private:
  void open(const Json& record) {
    if (!(record["record"] == "session")) refuse("a journal starts with a session record");
    if (!(record["format"] == kJournalFormat)) {
      refuse("the format is {}, and this version of limen reads \"{}\"", record["format"].brief(), kJournalFormat);
    }
    journal_.session = decode_session(record);
    for (const ConditionRecord& condition : journal_.design().conditions) conditions_.add(condition.name);
  }

  void add_answer(const Json& record, const std::string& kind) {
    TrialRecord trial = decode_trial(record, journal_.design().has_levels());
    require_condition(trial.condition);
    for (const std::string& name : trial.shown) require_condition(name);
    // An early answer stands for its trial until the full record comes.
    if (journal_.last_trial_pending && trial.index == journal_.trials.back().index) journal_.trials.pop_back();
    require_next_index(trial.index);
    journal_.last_trial_pending = kind == "early_answer";
    journal_.next_attempt = kind == "spoiled" ? trial.attempt + 1 : 0;
    journal_.next_interruptions = kind == "spoiled" ? trial.interruptions : 0;
    (kind == "spoiled" ? journal_.spoiled : journal_.trials).push_back(std::move(trial));
  }

  void require_condition(const std::string& name) const {
    if (conditions_.find(name) < 0) refuse("the session has no condition \"{}\"", shortened(name, 60));
  }

  void require_next_index(int index) const {
    if (index != count_of(journal_.trials)) {
      refuse("trial {} should come next, not {}: a line is missing or repeated", journal_.trials.size(), index);
    }
  }

  Journal& journal_;
  NameIndex conditions_;
};

/// Nothing unless the first line is whole, and the last trial is near the end with only sound lines after it.
std::optional<JournalOutline> outline_from_ends(const std::string& path) {
  constexpr std::size_t kStartBytes = 1 << 17;
  constexpr std::size_t kEndBytes = 1 << 13;
  const std::string start = read_start_of_file(path, kStartBytes);
  if (!start.starts_with("{\"") || !contains(start, "\n")) return std::nullopt;
  JournalOutline outline{parse_journal(start.substr(0, start.find('\n')), path)};
  const std::size_t offset = std::max(require_file(path), kEndBytes) - kEndBytes;
  const std::vector<std::string> lines = split(read_part_of_file(path, offset, kEndBytes), '\n');
  try {
    // The first of these may have lost its start.
    for (int i = count_of(lines) - 1; i > 0; --i) {
      if (lines[i].empty()) continue;
      const Json record = parse_json(lines[i], path);
      outline.head.finished = outline.head.finished || record["record"] == "end";
      if (!(record["record"] == "trial" || record["record"] == "early_answer")) continue;
      outline.trials = decode_trial(record, outline.head.design().has_levels()).index + 1;
      return outline;
    }
  } catch (const InputError&) {
    // The whole reader tells a torn line from damage, and says where it is.
  }
  return std::nullopt;
}

}  // namespace

Journal parse_journal(std::string_view bytes, const std::string& path) {
  Journal journal{.path = path};
  JournalBuilder builder(journal);
  for (int line = 1; journal.whole_bytes < bytes.size(); ++line) {
    const std::size_t end = std::min(bytes.find('\n', journal.whole_bytes), bytes.size());
    const std::string_view text = bytes.substr(journal.whole_bytes, end - journal.whole_bytes);
    if (text.size() > limits::kJournalLineBytes) refuse_at({path, line}, "damaged: the line is too long for a record.");
    std::optional<Json> record;
    try {
      if (!trim(text).empty()) record = parse_json(text, path, line);
    } catch (const InputError& error) {
      if (line == 1) refuse("{} (line 1)\n  This is not a limen journal, or its first line is damaged.", error.what());
      if (!trim(bytes.substr(end)).empty()) {
        refuse("{}\n  The journal is damaged at line {}. Restore it from a copy, or cut a copy off before that line.",
               error.what(), line);
      }
      journal.torn_line = text;
      break;
    }
    try {
      if (record) builder.add(*record);
    } catch (const InputError& error) {
      refuse_at({path, line}, "the journal is damaged at line {}: {}.", line, error.what());
    }
    journal.whole_bytes = std::min(end + 1, bytes.size());
  }
  if (!journal.session.design) refuse_at({path}, "the file is empty: this run never started.");
  return journal;
}

Journal read_journal(const std::string& path) {
  std::string bytes = read_file(path, limits::kJournalFileBytes);
  // limen writes plain UTF-8, which may be torn in mid-letter. Anything else has been through an editor.
  if (!bytes.starts_with("{\"")) bytes = decode_text(std::move(bytes), path);
  return parse_journal(bytes, path);
}

JournalOutline read_outline(const std::string& path) {
  if (std::optional<JournalOutline> outline = outline_from_ends(path)) return std::move(*outline);
  const Journal whole = read_journal(path);
  return {{.path = path, .session = whole.session, .finished = whole.finished, .torn_line = whole.torn_line},
          count_of(whole.trials)};
}

}  // namespace limen
