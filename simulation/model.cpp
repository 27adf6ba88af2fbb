#include "simulation/model.h"

#include "simulation/kinds.h"

namespace limen {

const std::vector<ModelKind>& model_kinds() {
  static const std::vector<ModelKind> kinds{psychometric_model_kind(), script_model_kind(), pixels_model_kind(),
                                            rater_model_kind()};
  return kinds;
}

std::unique_ptr<Model> make_model(const Json& description, const std::string& file, const Plan& plan) {
  const Place place{file, description.line()};
  const ModelKind& kind = choose_kind(model_kinds(), description, place);
  if (kind.rates != plan.protocol().is_rating()) {
    refuse_at(place.child("type", description["type"].line()), "the {} model cannot answer {}. Use {}.", kind.name,
              plan.protocol().procedure_type, kind.rates ? "psychometric, script or pixels" : "rater");
  }
  std::vector<std::string> reserved{"type"};
  if (!kind.own_key.empty()) reserved.push_back(kind.own_key);
  return kind.make(Settings(kind.parameters, description, place, reserved), description[kind.own_key], plan);
}

Response SimulatedJudge::answer(Task task, const Question& question, bool detected, Slot otherwise) {
  if (task == Task::kYesNo) return detected ? Response::kYes : Response::kNo;
  if (task == Task::kPair && !detected) return Response::kNoDifference;
  return (detected ? question.target : otherwise) == Slot::kA ? Response::kA : Response::kB;
}

}  // namespace limen
