#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/json.h"
#include "core/label.h"
#include "core/numbers.h"
#include "statistics/pairs/paired_choices.h"

namespace limen {

inline constexpr std::string_view kJournalFormat = "limen-journal/1";
/// The event that says that a stimulus was shown, at least in part, and not answered.
inline constexpr std::string_view kCutShortEvent = "cut_short";

struct ConditionRecord {
  std::string name;
  /// Every stimulus parameter, by dotted name.
  Json stimulus;
  /// The condition that its elevation is measured against, if any.
  std::string baseline;
  // For ratings:
  std::string source;
  bool is_reference = false;
  double psnr_db = kMissing;
  /// Every key of the task and of the procedure, where the condition overrides any; otherwise null.
  Json task;
  Json procedure;
  /// Its own proportion correct by chance, where that differs from the design's.
  double guess = kMissing;
  /// The tracked parameter's value in the standard, where the task shows one.
  double standard = kMissing;
  /// The researcher's own values, by name.
  Json info = Json::object();
  /// The parts of `name`.
  NameParts parts;

  ConditionLabel label() const { return {name, parts}; }
};

/// A protocol with every default filled in: all that analysis needs to know of it.
struct Design {
  /// Equal for two runs when their protocols and input files say the same.
  std::string id;
  std::string title;
  Json viewing;
  std::string stimulus_type;
  Json task;
  Json procedure;
  int repeats = 1;
  std::string order;
  /// The parameter that a threshold procedure moves. Empty for ratings.
  std::string tracked;
  std::string unit;
  bool higher_is_easier = true;
  /// The proportion correct by chance.
  double guess = 0;
  std::vector<ConditionRecord> conditions;
  /// What is noted of each observer: by name, its declaration. It is no part of the id.
  Json observer_fields = Json::object();

  /// Its trials hold a level and a response; otherwise they hold a score.
  bool has_levels() const { return !tracked.empty(); }
  const std::string& procedure_type() const { return procedure.at("type").text(); }
  /// -1 when there is none of that name.
  int find_condition(std::string_view name) const;
  /// The label of the condition with this name. A name that no condition has gets a label without factors.
  ConditionLabel label_of(const std::string& name) const;
  // What holds in one condition:
  const Json& task_of(int condition) const;
  const Json& procedure_of(int condition) const;
  double guess_of(int condition) const;
};

/// A file that the run depends on. `path` is as the protocol gives it.
struct InputRecord {
  std::string path;
  std::string hash;
};

/// Where a file was, both ways, so that it is found whether the journal or the whole study has moved.
struct FileLocation {
  std::string absolute;
  std::string from_journal;
};

/// How the stimuli reached the screen during one stretch of a run.
struct ScreenRecord {
  std::string renderer;
  int width_px = 0;
  int height_px = 0;
  int bits = 8;
  double refresh_hz = 60;
  bool synced = false;
  bool allow_unsynced = false;
  bool windowed = false;

  // Empty or null for a simulated run, and in a journal that is older than these.
  std::string desktop;
  /// As a display profile names it.
  Json monitor;
  /// Where the times of flips came from.
  std::string clock;
  bool variable_refresh = false;
  /// How clips were played, and where triggers went.
  Json video;
  Json triggers;
};

/// What active sampling knows before its first trial.
struct EarlierChoices {
  /// The file names of the journals that they come from.
  std::vector<std::string> journals;
  /// Conditions are numbered as in the design.
  std::vector<PairCount> counts;
};

struct SessionRecord {
  std::string run_id;
  std::string version;
  std::string started_utc;
  std::string observer;
  std::uint64_t seed = 0;
  /// The simulated observer; null for a person.
  Json model;
  /// The protocol as it was written.
  Json protocol;
  FileLocation protocol_file;
  /// The whole display profile.
  Json display;
  FileLocation display_file;
  /// The observer's luminance nulls, if they were applied.
  Json isoluminance;
  std::vector<InputRecord> inputs;
  ScreenRecord screen;
  std::shared_ptr<const Design> design;
  std::vector<std::string> notes;
  EarlierChoices start_from;
  /// The observer's values of the design's observer_fields.
  Json observer_record = Json::object();
  /// Where blocks are counterbalanced, the row of the Latin square, from 0. Otherwise -1.
  int order_row = -1;

  bool simulated() const { return !model.is_null(); }
};

/// What was measured while a trial was on the screen.
struct TrialTiming {
  /// From the stimulus's first frame; for ratings, from when the scale appeared.
  double response_time_s = kMissing;
  double duration_s = kMissing;
  int frames = 0;
  int late_frames = 0;
  int dropped_frames = 0;

  /// Of each interval's stimulus or each clip, on the system's monotonic clock.
  std::vector<double> onsets_s;
  std::vector<double> offsets_s;
  /// The refreshes at which the screen did not hold the frame that was due, counted from the first onset.
  std::vector<int> missed_refreshes;
  /// "event" where the answer had the system's own timestamp, and "poll" where it has the time at which it was read.
  std::string response_clock;
  /// How long the observer waited for clips to load.
  double loading_s = kMissing;

  bool had_late_frames() const { return late_frames + dropped_frames > 0; }
};

/// A byte for the trigger port.
struct TriggerRecord {
  /// "onset" or "answer", as a literal.
  std::string_view marks;
  int byte = 0;
  double time_s = 0;
  bool sent = true;
};

struct TrialRecord {
  int index = 0;
  std::string condition;
  int repeat = 0;
  /// How many showings of this trial came before, and were set aside.
  int attempt = 0;
  /// How many of those were cut short before an answer.
  int interruptions = 0;
  /// Where the test was ("A", "B" and so on), or what was shown to be named. Empty where there is no such choice.
  std::string target;
  std::string stimulus_hash;
  TrialTiming timing;

  // For threshold tasks:
  int track = -1;
  /// As it was shown. In an adjustment, where the level started.
  double level = kMissing;
  /// What the procedure asked for, where that had to be rounded to whole refreshes or to a ladder's files.
  double asked_level = kMissing;
  /// The name of the answer: "A", "B", "none", "yes", "no", "left" and so on.
  std::string response;
  /// In a comparison with a standard, true when the comparison was chosen.
  bool correct = false;
  bool is_catch = false;
  /// Where an adjustment ended.
  double setting = kMissing;
  /// How long the adaptor was up before the trial.
  double adaptor_s = kMissing;

  // For ratings:
  std::string source;
  bool dummy = false;
  int sitting = 0;
  double score = kMissing;
  double mark_a = kMissing;
  double mark_b = kMissing;
  /// Where a trial has several conditions: those shown as A, B and so on, and the mark of each if all were marked.
  std::vector<std::string> shown;
  std::vector<double> marks;

  /// In a person's run, how much of it was expected to be left after this trial.
  double minutes_left = kMissing;

  bool is_paired_choice() const { return shown.size() == 2 && !response.empty(); }
  /// 1 where A was chosen, and 0 where B was.
  double a_wins() const { return response == "A" ? 1 : 0; }
};

/// "A" for 0.
inline std::string letter_of(int number) { return {static_cast<char>('A' + number)}; }
/// Visits the trial; or, where it marked several conditions, a copy for each with that one's name, letter and score.
void for_each_vote(const TrialRecord& trial, const std::function<void(const TrialRecord&)>& visit);

/// One series of the method of limits. Its level is missing when the answer never changed.
struct SeriesRecord {
  bool ascending = false;
  double level = kMissing;
};

// The endings of a track that is stopped by its range of levels.
inline constexpr const char* kMinLevelEnding = "min_level";
inline constexpr const char* kMaxLevelEnding = "max_level";

struct TrackRecord {
  int track = 0;
  std::string condition;
  int repeat = 0;
  int trials = 0;
  double estimate = kMissing;
  /// The rule that ended it.
  std::string ending;
  /// False when it was cut short by a limit, so that its estimate must not be averaged.
  bool converged = false;
  bool touched_limit = false;
  std::vector<SeriesRecord> series;
  Json details;

  /// The track ended at the lowest or the highest level of its range.
  bool ended_at_limit() const { return ending == kMinLevelEnding || ending == kMaxLevelEnding; }
};

/// One reading of a slider during a trial.
struct SampleRecord {
  /// The trial that it belongs to.
  int index = 0;
  int attempt = 0;
  /// From the start of the segment.
  double time_s = 0;
  int frame = 0;
  /// Missing until the observer has touched the slider.
  double value = kMissing;
  /// Where each of the trial's conditions has a slider: whose it is, from 0 for A. Otherwise -1.
  int version = -1;
};

/// A run as analysis sees it.
struct Journal {
  std::string path;
  SessionRecord session;
  std::vector<TrialRecord> trials;
  /// Answers to showings that were set aside for their late frames.
  std::vector<TrialRecord> spoiled;
  std::vector<TrackRecord> tracks;
  std::vector<SampleRecord> samples;
  /// The screen after each resume, with the index of the first trial that it showed.
  std::vector<std::pair<int, ScreenRecord>> resumes;
  int practice_trials = 0;
  bool finished = false;
  /// The showings of the next trial that have already been set aside, and how many of those were cut short.
  int next_attempt = 0;
  int next_interruptions = 0;

  /// The last trial stands only in an `early_answer` record: the run died while its stimulus was still up.
  bool last_trial_pending = false;
  /// The bytes that hold whole records, and a last line that was cut short.
  std::size_t whole_bytes = 0;
  std::string torn_line;
  /// The observer's id, where an amendment corrects the session's. Resume and replay never use it.
  std::string corrected_id;

  const Design& design() const { return *session.design; }
  const ScreenRecord& screen_of_trial(int index) const;
  bool ever_unsynced() const;
};

/// The corrected id, or the session's without the spaces that may have been typed around it.
std::string_view observer_id(const Journal& journal);
int trials_with_late_frames(const Journal& journal);

}  // namespace limen
