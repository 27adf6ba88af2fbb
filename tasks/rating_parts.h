#pragma once

#include "tasks/task.h"

// What several methods for whole pictures and clips are built from.
namespace limen {

struct ScaleDefaults {
  std::string question;
  /// Null where there is no scale.
  Json labels;
  int grey_code;
  double grey_s = 3;
  double still_s = 10;
  double vote_s = 6;
};

Json quality_labels();
Parameters rating_parameters(const ScaleDefaults& defaults);
/// With those of a method that asks for a vote after each presentation.
Parameters voting_parameters(const ScaleDefaults& defaults);
/// With those of a slider that is read throughout.
Parameters slider_parameters(const ScaleDefaults& defaults);
/// What graded_task() reads.
Parameters grade_parameters();
Parameter vote_time_parameter(const ScaleDefaults& defaults);
Parameter variant_parameter(const char* fallback, std::string help);
Parameter hidden_reference_parameter(bool fallback = false);
Parameter reference_label_parameter();
/// What pictures_in_a_row() reads.
Parameter gap_parameter();

/// A and then B, and in variant II both once more.
std::vector<Patch> one_after_the_other(const Settings& settings, bool test_is_first);
/// Side by side, about the middle of the screen.
std::vector<Rect> pictures_in_a_row(int count, const Settings& settings, Size picture);
template <int count>
std::vector<Rect> row_of(const Settings& settings, Size picture, const Geometry& /*geometry*/) {
  return pictures_in_a_row(count, settings, picture);
}

/// A task that shows the test alone, and asks for a vote afterwards.
Task rating_task(const Settings& settings, AnswerForm form, std::string methods);
/// A task that shows the test alone, and asks for a vote on the scale that the settings name. `method` names it in the
/// methods paragraph.
Task graded_task(const Settings& settings, const std::string& method);
Task slider_task(const Settings& settings, std::string methods);
/// A task whose answer is A or B.
Task choice_task(const Settings& settings, std::vector<Choice> choices, std::string methods);

/// For how many refreshes the flicker test holds each picture. `asked` is its picture_refreshes, which may be null.
int flicker_refreshes(const Json& asked, double refresh_hz);

/// How long one presentation takes, voting included, for `intervals` clips of `clip_s`.
double presentation_s(const Task& task, const Settings& settings, int intervals, double clip_s);

}  // namespace limen
