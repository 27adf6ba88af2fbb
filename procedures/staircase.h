#pragma once

#include <optional>

#include "procedures/track.h"

namespace limen {

/// A position that moves by steps inside a range, and notices when it is stuck at an end. PEST and up-down share it.
class Staircase {
 public:
  /// The range's parameters, with `start`, `max_trials`, `limit_hits` and `limit_luck`.
  static Parameters parameters();
  Staircase(const Settings& settings, const TrackContext& context);

  const LevelRange& range() const { return range_; }
  double position() const { return position_; }
  int trials() const { return trials_; }
  int max_trials() const { return max_trials_; }
  bool ended() const { return !result_.ending.empty(); }
  std::optional<double> next_level() const { return ended() ? std::nullopt : std::optional(level_); }
  const Estimate& estimate() const { return result_; }

  void count_trial() { ++trials_; }
  /// Counts a trial with its answer, so that the staircase can tell lucky guesses at the hardest level from seeing.
  void count_trial(bool correct);
  /// Positive is easier. Ends the track with no threshold when too many steps running push against a limit.
  void step(double change);
  /// Ends the track by its own rule, with the estimate at `position`.
  void converge(std::string rule, double position);
  /// Ends the track if it has used all its trials.
  void enforce_max_trials(double estimated_position);

 private:
  void end_at_limit(bool at_top);
  bool could_be_luck() const;

  LevelRange range_;
  double level_;
  double position_;
  int max_trials_;
  int allowed_hits_;
  double guess_;
  double luck_;
  int hits_ = 0;
  /// The answers since the level last changed.
  int answers_here_ = 0;
  int correct_here_ = 0;
  int trials_ = 0;
  Estimate result_;
};

/// The name of the ending at the easy or the hard end of a range: "min_level" or "max_level".
std::string limit_ending(const LevelRange& range, bool at_top);

}  // namespace limen
