#pragma once

#include "tasks/task.h"

// What several rating methods are built from.
namespace limen {

struct ScaleDefaults {
  std::string question;
  Json labels;
  int grey_code;
};

Json quality_labels();
Parameters rating_parameters(const ScaleDefaults& defaults);
/// With those of a method that asks for a vote after each presentation.
Parameters voting_parameters(const ScaleDefaults& defaults);
Parameter variant_parameter(const char* fallback, std::string help);
Parameter hidden_reference_parameter();

/// A and then B, and in variant II both once more.
std::vector<Patch> one_after_the_other(const Settings& settings, bool test_is_first);
/// A task that shows the test alone, and asks for a vote afterwards.
Task rating_task(AnswerForm form, std::string methods);

/// How long one presentation takes, voting included, for clips of `clip_s`.
double presentation_s(const Task& task, const Settings& settings, double clip_s);

}  // namespace limen
