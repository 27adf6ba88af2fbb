#include "tasks/parts.h"
#include "tests/docs/worked_examples.h"

namespace limen {

TaskKind same_different_kind() {
  const auto make = [](const Settings& /*settings*/) {
    Task task{.choices = {{"same", {"S"}, "the same"}, {"different", {"D"}, "different"}},
              .guess = 0.5,
              .instructions = "Are the two patches the same, or different?",
              .methods = "two patches were shown, and the observer said whether they differed. ",
              .places = side_by_side};
    for (const bool left_is_test : {true, false}) {
      for (const bool right_is_test : {false, true}) {
        const int right_choice = left_is_test == right_is_test ? 0 : 1;
        task.arrangements.push_back(
            {task.choices[right_choice].name, {{"A", left_is_test, 0}, {"B", right_is_test, 1}}, right_choice});
      }
    }
    return task;
  };
  return {{"same_different", "Two patches, each the test or the reference. Are they the same?",
           task_parameters() + Parameters{separation_parameter()}},
          make};
}

}  // namespace limen
