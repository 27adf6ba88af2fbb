#pragma once

#include "tasks/task.h"

// The keys that every task of a threshold procedure has: its timing, what else is shown, tones and the answer keys.
namespace limen {

Parameters task_parameters();

/// What a trial can show besides its stimulus. Each has `NAME.stimulus` and `NAME.at` among the task's keys.
inline constexpr std::array<std::string_view, 3> kAccessoryNames{"adaptor", "cue", "mask"};

/// A task's key that a procedure can move.
struct TrackableKey {
  std::string name;
  bool higher_is_easier;
};
const std::vector<TrackableKey>& trackable_task_keys();
/// The keys that hold for a whole run, so that a condition cannot set them.
const std::vector<std::string>& whole_run_task_keys();

/// Fills in the defaults that depend on other keys, and makes the task, with the protocol's answer keys.
/// `duration_is_tracked` says that `duration_s` will be replaced in each trial.
Task make_task(const TaskKind& kind, Settings& settings, bool duration_is_tracked = false);

/// `keys`, and its effect on a task's choices. A key that it gives to one answer is taken from any other.
Parameter answer_keys_parameter();
void replace_keys(const Settings& settings, std::vector<Choice>& choices);

/// For the report's methods, with "{key}" for the value of a key.
std::string timing_sentences(const Settings& settings, std::string_view tracked);

/// "Left or A: the left patch      Right or B: the right patch"
std::string key_line(const std::vector<Choice>& choices);

}  // namespace limen
