#pragma once

#include "journal/records.h"
#include "reports/result_table.h"

namespace limen {

/// A column of trials.csv.
struct TrialColumn {
  ResultColumn declared;
  ResultValue (*value)(const TrialRecord& trial);
  /// The column holds a level, so its unit and the end of its definition come from the studies.
  bool holds_level = false;
};

// The columns that the trials of several kinds of study share.
TrialColumn track_trial_column();
TrialColumn level_trial_column();
TrialColumn response_trial_column();
TrialColumn correct_trial_column();
TrialColumn source_trial_column();
TrialColumn sitting_trial_column();
TrialColumn dropped_frames_trial_column();

}  // namespace limen
