#include "analysis/study/trial_columns.h"

namespace limen {

TrialColumn track_trial_column() {
  return {{"track", "Track", "", "The number of the trial's track (staircase) in its run."},
          [](const TrialRecord& t) -> ResultValue { return t.track; }};
}

TrialColumn level_trial_column() {
  return {{"level", "Level", "", "The level that was shown, or at which an adjustment started"},
          [](const TrialRecord& t) -> ResultValue { return t.level; },
          true};
}

TrialColumn response_trial_column() {
  return {{"response", "Response", "", "The observer's answer."},
          [](const TrialRecord& t) -> ResultValue { return t.response; }};
}

TrialColumn correct_trial_column() {
  return {
      {"correct", "Correct", "",
       "1 if the answer was correct, or in a comparison with a standard if the comparison was chosen; otherwise 0."},
      [](const TrialRecord& t) -> ResultValue { return static_cast<int>(t.correct); }};
}

TrialColumn source_trial_column() {
  return {kSourceColumn, [](const TrialRecord& t) -> ResultValue { return t.source; }};
}

TrialColumn sitting_trial_column() {
  return {{"sitting", "Sitting", "", "The session within the run, from 0."},
          [](const TrialRecord& t) -> ResultValue { return t.sitting; }};
}

TrialColumn dropped_frames_trial_column() {
  return {{"dropped_frames", "Dropped frames", "", "The number of video frames that were skipped."},
          [](const TrialRecord& t) -> ResultValue { return t.timing.dropped_frames; }};
}

}  // namespace limen
