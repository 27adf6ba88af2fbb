#include "tasks/rating_parts.h"

namespace limen {
namespace {

Task make_dsis(const Settings& settings) {
  Task task = graded_task(settings, "DSIS, variant {variant}");
  task.arrangements = {{"", one_after_the_other(settings, false)}};
  return task;
}

}  // namespace

TaskKind dsis_kind() {
  const Json labels =
      Json::array({"Very annoying", "Annoying", "Slightly annoying", "Perceptible but not annoying", "Imperceptible"});
  return {
      {"dsis", "Double stimulus impairment scale: the reference, then the test, then a grade or a mark.",
       voting_parameters({"How impaired was B, compared with A?", labels, 73}) + grade_parameters() +
           Parameters{variant_parameter("I", "I: the pair is shown once. II: twice."), hidden_reference_parameter()}},
      make_dsis};
}

}  // namespace limen
