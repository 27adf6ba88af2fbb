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
  const ScaleDefaults defaults{"Which picture flickers?", {}, 128, 0.5, 4, 0.5};
  const Parameters own{
      Parameter::integer("trials_per_picture", 30, "", "For each observer and repeat.").within(1, 1000),
      Parameter::integer("picture_refreshes", {}, "refreshes",
                         "How long reference and test are each held. By default, the nearest to 0.1 s.")
          .within(1, 1000),
      Parameter::number("criterion", 0.75, "",
                        "A picture is visually lossless when no observer's proportion correct is above this.")
          .above(0.5, 0.999),
      Parameter::boolean("control", false,
                         "The flicker is plain to see, and checks the observer. A condition sets it as "
                         "`procedure.control`."),
      Parameter::number("control_pass", 0.95, "", "An observer who scores less on the controls is left out.")
          .within(0, 1),
      Parameter::boolean("feedback", true, "Show a tick or a cross after each answer."),
      gap_parameter(),
      vote_time_parameter(defaults),
      answer_keys_parameter(),
  };
  return {{"flicker_test",
           "Visually lossless coding of stills: the reference on both sides, and on one it alternates with the test. "
           "Which flickers?",
           rating_parameters(defaults) + own},
          make_flicker_test};
}

}  // namespace limen
