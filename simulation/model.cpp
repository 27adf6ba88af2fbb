#include "simulation/model.h"

#include "core/text.h"
#include "simulation/kinds.h"

namespace limen {

const std::vector<ModelKind>& model_kinds() {
  static const std::vector<ModelKind> kinds{standard_model_kind(), psychometric_model_kind(), script_model_kind(),
                                            pixels_model_kind(),   matcher_model_kind(),      rater_model_kind()};
  return kinds;
}

std::unique_ptr<Model> make_model(const Json& description, const std::string& file, const Plan& plan) {
  const Place place{file, description.line()};
  const ModelKind& kind = choose_kind(model_kinds(), description, place);
  const Protocol& protocol = plan.protocol();
  for (const Method* method : protocol.methods()) {
    if (kind.can_answer(method->task)) continue;
    std::vector<std::string> able;
    for (const ModelKind& other : model_kinds()) {
      if (other.can_answer(method->task)) able.push_back(other.name);
    }
    refuse_at(
        place.child("type", description["type"].line()), "the {} model cannot answer {}. These can: {}.", kind.name,
        protocol.procedure_type + (protocol.task_type.empty() ? "" : " with this " + protocol.task_type + " task"),
        join(able, ", "));
  }
  std::vector<std::string> reserved{"type"};
  if (!kind.own_key.empty()) reserved.push_back(kind.own_key);
  return kind.make(Settings(kind.parameters, description, place, reserved), description[kind.own_key], plan);
}

Predictions predict_with(const Json& description, const std::string& file, const Plan& plan) {
  const Place place{file, description.line()};
  const ModelKind& kind = choose_kind(model_kinds(), description, place);
  if (kind.predict == nullptr) {
    refuse_at(place.child("type", description["type"].line()),
              "the {} model does not look at stimuli, so it predicts nothing. Use standard.", kind.name);
  }
  return kind.predict(Settings(kind.parameters, description, place), plan);
}

std::vector<Settings> settings_by_condition(const Settings& settings, const Json& overrides, const Protocol& protocol) {
  std::vector<Settings> own(protocol.conditions.size(), settings);
  const Place place = settings.place().child("conditions", overrides.line());
  if (!overrides.is_null() && !overrides.is_object())
    refuse_at(place, "expected an object with a condition's name for each key.");
  for (std::size_t i = 0; i < overrides.size(); ++i) {
    const Place named = place.child(overrides.keys()[i], overrides.items()[i].line());
    own[protocol.condition_named(overrides.keys()[i], named)].apply(overrides.items()[i], named);
  }
  return own;
}

}  // namespace limen
