#include "tasks/rating_parts.h"

namespace limen {
namespace {

Task make_acr(const Settings& /*settings*/) {
  Task task = rating_task(AnswerForm::kGrade, "absolute category rating (ACR), on five grades. ");
  task.rating.departure = "ACR is a method of ITU-T P.910.";
  return task;
}

}  // namespace

TaskKind acr_kind() {
  return {
      {"acr", "Absolute category rating: one clip, then one of five grades.",
       voting_parameters({"How was the quality?", quality_labels(), 128}) + Parameters{hidden_reference_parameter()}},
      make_acr};
}

}  // namespace limen
