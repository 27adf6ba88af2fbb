#pragma once

#include <functional>

#include "analysis/study/analysis_kind.h"
#include "analysis/study/levels.h"
#include "statistics/psychometric/psychometric.h"

namespace limen {

/// One observer's tracks in one condition, over all their runs.
struct Cell {
  /// Merged by level, without catch trials.
  std::vector<Count> counts;
  int trials = 0;
  /// `correct` counts the false alarms among its catch trials; or, where the observer can also say that they see
  /// nothing, the wrong choices among its answers that were not right.
  Count guessed;

  int tracks = 0;
  int flagged_tracks = 0;
  std::vector<const TrackRecord*> finished_tracks;
  /// The mean, on the procedure's scale, of the tracks that converged.
  double track_estimate = kMissing;
  /// Every track ended at an end of the range.
  bool stuck = false;
  std::vector<std::string> flags;

  // What an analysis finds:
  Interval estimate;
  /// The fit that gave the estimate, if one did.
  std::optional<PsychometricFunction> function;
  /// The means of the series in each direction, if those gave it.
  double descending = kMissing;
  double ascending = kMissing;
  double ml_threshold = kMissing;
  /// "above" or "below", where the estimate has only a bound.
  std::string censored;
};

/// The trials of a study whose procedure runs tracks, sorted for an analysis to fill in its estimates.
struct Cells {
  explicit Cells(const Study& study);

  /// Calls `work(condition, observer)` for each cell that has trials, on several threads.
  void for_each(const std::function<void(int, int)>& work) const;
  EstimateGrid estimates() const;
  /// The share of right answers that `guessed` puts down to guessing, up to a half.
  double counted_guess_rate(int condition, int observer) const;

  NameIndex observers;
  /// Each condition's range of levels.
  std::vector<LevelRange> ranges;
  std::vector<int> wrong_choices;
  /// The cells, by condition and then by observer. A cell with no trials was not run.
  std::vector<std::vector<Cell>> at;
};

}  // namespace limen
