#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/random.h"
#include "procedures/level_axis.h"

namespace limen {

/// One series of the method of limits. Its level is missing when the answer never changed.
struct Series {
  bool ascending = false;
  double level = kMissing;
};

struct Estimate {
  /// Missing when the track found no threshold, or its procedure gives none of its own.
  double level = kMissing;
  /// The rule that ended the track.
  std::string ending;
  /// False when a limit cut the track short.
  bool converged = false;
  /// A step was refused or shortened at min_level or max_level.
  bool touched_limit = false;
  std::vector<Series> series;
  Json details;
};

/// Moves one stimulus parameter toward a threshold. It knows no window, file or clock.
class Track {
 public:
  virtual ~Track() = default;
  /// The level to show next, or nothing once the track has ended.
  virtual std::optional<double> next_level() const = 0;
  /// `correct` is "seen" where the task has no right answer to guess.
  virtual void record(bool correct) = 0;
  /// Records an answer when the screen could only come near to the level, and showed `level` in its place.
  virtual void record_at(double /*level*/, bool correct) { record(correct); }
  /// Where the observer left the level, for a procedure that takes settings.
  virtual void record_setting(double /*level*/) {}
  virtual Estimate estimate() const = 0;
};

/// What a procedure needs to know of the task and the stimulus.
struct TrackContext {
  /// The proportion correct by chance: 1/n in a forced choice among n, else 0.
  double guess = 0.5;
  bool higher_is_easier = true;
  /// No answer is wrong: "correct" means that the level was judged to be above a standard, and the point to find is
  /// where that happens half of the time.
  bool finds_a_match = false;
  /// The only levels that the stimulus has, rising; empty when it can have any.
  std::vector<double> rungs;
};

/// A threshold procedure with its settings checked, ready to start any number of tracks.
struct TrackRecipe {
  LevelRange range;
  /// No track is longer.
  int most_trials = 0;
  /// Every track that finds a threshold is exactly that long.
  bool fixed_length = false;
  /// All the levels that can be shown, where they are few; otherwise empty.
  std::vector<double> levels;
  std::function<std::unique_ptr<Track>(Random)> start;
};

struct RunRecipe;
struct TrackedCondition;

/// What tasks and reports need to know of a procedure. All of it is optional.
struct ProcedureTraits {
  /// Completes "The contrast was varied by " in the report's methods. "{key}" stands for the value of a key.
  std::string (*describe)(const Json& settings) = nullptr;
  /// The analysis of its trials, unless the task has one of its own.
  std::string analysis = "thresholds";
  std::string default_task = "2afc";
  /// The observer sets the level, and Track::record_setting() is called in place of record().
  bool takes_settings = false;
  /// Fills in the defaults that depend on the task, before `prepare` is called.
  void (*resolve)(Settings& settings, const TrackContext& context) = nullptr;
  /// For a procedure that serves all conditions at once, in place of a track for each. Its recipes start no tracks, and
  /// `repeats` does not apply to it.
  RunRecipe (*prepare_run)(const std::vector<TrackedCondition>& conditions) = nullptr;
  /// The procedure's keys that a condition cannot override.
  std::vector<std::string> whole_run_keys;
};

struct ProcedureKind : Kind {
  TrackRecipe (*prepare)(const Settings& settings, const TrackContext& context);
  ProcedureTraits traits;
};

/// Every threshold procedure.
const std::vector<ProcedureKind>& procedure_kinds();

/// The usual length of a track: the median over simulated observers with a threshold in mid-range.
int typical_trials(const TrackRecipe& recipe, const TrackContext& context);

}  // namespace limen
