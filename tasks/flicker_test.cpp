#include "tasks/common_keys.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

Task make_flicker_test(const Settings& settings) {
  Task task = choice_task(
      settings, {{"A", {"Left", "A"}, "the left one"}, {"B", {"Right", "B"}, "the right one"}},
      fmt::format("a flicker test, after descriptions of ISO/IEC 29170-2: two copies of a picture stood side by side, "
                  "one steady and one alternating between the reference and the coded picture, and the observer chose "
                  "the one that flickered, {} feedback. A picture was called visually lossless when no observer's "
                  "proportion correct was above {{criterion}}. ",
                  settings.boolean("feedback") ? "with" : "without"));
  task.arrangements.clear();
  for (const int side : {0, 1})
    task.arrangements.push_back(
        {task.choices[side].name, {{"A", false, 0}, {"B", false, 1}, {"test", true, side}}, side});
  task.places = row_of<2>;
  task.guess = 0.5;
  task.has_right_answer = true;
  task.analysis = "flicker";
  task.rating.viewing = Viewing::kFlicker;
  task.rating.showings = settings.integer("trials_per_picture");
  return task;
}

}  // namespace

TaskKind flicker_test_kind() {
  const ScaleDefaults defaults{
      .question = "Which picture flickers?", .grey_code = 128, .grey_s = 0.5, .still_s = 4, .vote_s = 0.5};
  const Parameters own{
      Parameter::integer("trials_per_picture", 30, "",
                         "The number of trials of each picture, for each observer and each repeat.")
          .within(1, 1000),
      Parameter::integer("picture_refreshes", {}, "refreshes",
                         "The number of screen refreshes for which the reference and the test are each shown as they "
                         "alternate. By default it is the number nearest to 0.1 s.")
          .within(1, 1000),
      Parameter::number("criterion", 0.75, "",
                        "The criterion for visually lossless coding. A picture meets it when no observer's proportion "
                        "correct is above this value.")
          .above(0.5, 0.999),
      Parameter::boolean("control", false,
                         "Marks a control condition, whose flicker is easy to see and which is used to screen "
                         "observers. Set it in a condition, as `procedure.control`."),
      Parameter::number(
          "control_pass", 0.95, "",
          "The minimum proportion correct on the control conditions. An observer who scores less is excluded.")
          .within(0, 1),
      Parameter::boolean("feedback", true, "Show a tick or a cross after each answer."),
      gap_parameter(),
      vote_time_parameter(defaults),
      answer_keys_parameter(),
  };
  return {{"flicker_test",
           "The flicker test for visually lossless coding of still pictures. The reference is shown on both sides and "
           "alternates with the test on one of them, and the observer chooses the side that flickers.",
           rating_parameters(defaults) + own},
          make_flicker_test};
}

}  // namespace limen
