#pragma once

#include <string>
#include <vector>

#include "journal/records.h"

namespace limen {

/// A placeholder in a methods text, used like a key, for the standard's value of the tracked key.
inline constexpr std::string_view kStandardLevel = "standard level";

/// What analysis needs to know about a condition's task and procedure.
struct MethodTraits {
  /// The name of its entry in analysis_kinds(): "thresholds", "series", "matches", "settings", "scores", "pairs" or
  /// "flicker".
  std::string analysis;

  /// The answers that an unbiased observer gives equally often. Empty where there are none, as in yes/no.
  std::vector<std::string> answers;
  /// The answers name what was shown, not where or when, so it matters which is mistaken for which.
  bool answers_name_stimuli = false;
  /// Where the observer may say that they see nothing: that answer, and how many other wrong ones there are.
  std::string nothing_seen;
  int wrong_choices = 0;
  /// The stimulus keys that the task sets from trial to trial, so that a condition's own value is not what was shown.
  std::vector<std::string> keys_set_by_task;
  /// False where one procedure serves all conditions.
  bool has_repeats = true;

  /// The two texts for the methods paragraph end in ". ". In them, "{key}" becomes every value that the conditions give
  /// that key of the section, or the range of the levels if the key is tracked. The task's text is whole sentences.
  std::string task_text;
  /// The procedure's text completes "The contrast was varied by ", or for ratings "The method was ".
  std::string procedure_text;

  // For ratings:
  double scale_top = kMissing;
  /// A score is the reference's mark less the test's, so that higher is worse.
  bool scores_are_differences = false;
  /// The scale is read throughout each clip.
  bool has_traces = false;
  /// A sentence, where the method itself departs from ITU-R BT.500.
  std::string departure;
  /// The observer plays the clips at will, so there are no dummies and no fixed times.
  bool is_self_paced = false;
  /// The method's own rule for rejecting observers, if it has one.
  std::string screening;
};

MethodTraits traits_of(const Design& design, int condition);

}  // namespace limen
