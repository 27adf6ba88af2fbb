#pragma once

#include <functional>
#include <optional>

#include "calibration/geometry.h"
#include "core/settings.h"

namespace limen {

struct Schedule;

/// One stimulus of a trial: the condition's test or its reference, perhaps with some keys changed.
struct Patch {
  /// As `preview` and `replay` list it, or as a rater sees it announced.
  std::string name;
  bool is_test = false;
  /// Which of its task's places it is in.
  int place = 0;
  /// Patches of one interval are shown together.
  int interval = 0;
  /// The tracked key is given offset + gain x level. Without a gain, it keeps the stimulus's own value.
  std::optional<double> level_gain = 1;
  double level_offset = 0;
  /// Stimulus keys that differ from the condition's, and where the protocol sets them. They outrank the level.
  Json changes;
  Place changes_place;
  /// Where a trial has several conditions: whose it is, from 0 for A.
  int version = 0;
};

/// One way of showing a trial.
struct Arrangement {
  /// Its name in the journal.
  std::string target;
  std::vector<Patch> patches;
  /// The right one of the task's choices.
  int right_choice = 0;
};

/// Something that the observer can press.
struct Choice {
  /// Its name in the journal, and in `task.keys`.
  std::string name;
  /// As engine/input.h names keys and buttons.
  std::vector<std::string> keys;
  /// For the line that says which keys do what.
  std::string meaning;
  /// In an adjustment, how many scale units it adds to the level. The one that adds none confirms.
  double step = 0;
};

enum class AnswerForm {
  kChoice,
  kSetting,  ///< The observer moves the level.
  kGrade,    ///< One of a scale's.
  kMark,     ///< From 0 to 100.
  kMarks,    ///< The same for each of the first two patches.
  kSlider,   ///< From 0 to 100, read throughout a clip.
  kPanel,    ///< From 0 to 100 for each of the trial's conditions, which the observer plays at will.
};

/// What an observer gives for one trial: a choice, or values.
struct Answer {
  int choice = -1;
  /// A setting, a grade, a mark, or the mean of a slider's readings.
  double value = kMissing;
  std::vector<double> marks;
};

/// How the pictures or clips of a trial take their turns. Those of one interval always play in step.
enum class Viewing {
  kInTurn,
  kAtWill,   ///< The observer switches between the intervals.
  kToggled,  ///< The observer switches between the patches of one place.
  kFlicker,  ///< The patches of one place alternate.
};

/// What a task on whole pictures and clips has besides.
struct RatingRules {
  /// The number that is analysed.
  double (*score)(const Answer& answer, const Arrangement& shown) =
      [](const Answer& answer, const Arrangement& /*shown*/) { return answer.value; };
  double scale_top = 5;
  /// A score is the reference's mark less the test's, so that higher is worse.
  bool scores_are_differences = false;
  /// The grade says how much better B is than A.
  bool grades_b_against_a = false;
  Viewing viewing = Viewing::kInTurn;
  /// A sentence for the report, where the method is not one of ITU-R BT.500.
  std::string departure;
  /// Which conditions are shown together, and in what order.
  const Schedule* schedule = nullptr;
  /// How often each repeat shows a condition.
  int showings = 1;
  /// From worst to best, for each grade or each part of a line. Grades count up from `lowest_grade`.
  std::vector<std::string> labels;
  int lowest_grade = 1;
  /// A slider's readings up to this time do not count toward the score.
  double settling_s = 0;
  /// The rule that rejects observers unless the user names one; empty for the usual.
  std::string screening;

  bool scores_reading_at(double time_s) const { return time_s > settling_s + 1e-9; }
};

/// What is shown in a trial, and what is asked. It is data: whatever plays or analyses a trial knows no task.
struct Task {
  /// Each trial has one of these, all equally likely.
  std::vector<Arrangement> arrangements;
  std::vector<Choice> choices;
  /// The proportion correct by chance.
  double guess = 0;
  /// What the observer is told when the protocol does not say.
  std::string instructions;
  /// Completes "On each trial " in the report's methods, or for a rating "The method was ". "{key}" stands for the
  /// value of a key.
  std::string methods;
  /// The places for patches of one size, in pixels from the middle of the screen. By default there is one, in the
  /// middle. `settings` are the task's own, with any that is tracked at the trial's level.
  std::vector<Rect> (*places)(const Settings& settings, Size patch, const Geometry& geometry) = nullptr;

  AnswerForm form = AnswerForm::kChoice;
  /// False where the answer is a matter of appearance, so that there can be no feedback.
  bool has_right_answer = true;
  /// The choice of an observer who sees nothing, where there is one.
  std::optional<int> nothing_seen;
  /// Shown on a share of the trials to measure false alarms.
  std::optional<Arrangement> catch_trial;
  double catch_rate = 0;
  /// The patch that the test is compared with, where that is not the stimulus's reference.
  std::optional<Patch> standard;
  /// The stimulus key whose value the observer names, if any.
  std::string named_key;
  /// The key that the procedure must track, where the task decides that.
  std::string must_track;
  /// A higher level makes the right choice likelier, whatever the stimulus says of the tracked key.
  bool rises_with_level = false;
  /// The analysis that its trials need, where that is not the procedure's.
  std::string analysis;
  RatingRules rating;

  const Arrangement& arrangement(int target, bool is_catch) const {
    return is_catch ? catch_trial.value() : arrangements[target];
  }
  /// It shows whole pictures or clips, and not patches at a level.
  bool is_on_clips() const { return rating.schedule != nullptr; }
  int intervals() const { return arrangements.front().patches.back().interval + 1; }
  /// The observer has only to tell the stimulus's test from its reference.
  bool is_detection() const { return has_right_answer && !standard && named_key.empty(); }
};

struct TaskKind : Kind {
  /// Refuses settings that make no sense together.
  Task (*make)(const Settings& settings);
};

/// The tasks of a threshold procedure.
const std::vector<TaskKind>& task_kinds();
/// The rating methods. A protocol gives one as its procedure.
const std::vector<TaskKind>& rating_kinds();

}  // namespace limen
