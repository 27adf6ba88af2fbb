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
  virtual Estimate estimate() const = 0;
};

/// What a procedure needs to know of the task and the stimulus.
struct TrackContext {
  /// The proportion correct by chance: 0.5 in a forced choice, else 0.
  double guess = 0.5;
  bool higher_is_easier = true;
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

struct ProcedureKind : Kind {
  TrackRecipe (*prepare)(const Settings& settings, const TrackContext& context);
};

/// Every threshold procedure.
const std::vector<ProcedureKind>& procedure_kinds();

/// The usual length of a track: the median over simulated observers with a threshold in mid-range.
int typical_trials(const TrackRecipe& recipe, const TrackContext& context);

}  // namespace limen
