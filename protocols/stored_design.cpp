#include "protocols/stored_design.h"

#include "core/text.h"
#include "protocols/study_kind.h"

namespace limen {
namespace {

Settings with_stored(Settings settings, const Json& stored, const Place& place) {
  for (std::size_t i = 0; i < stored.keys().size(); ++i) {
    const std::string& key = stored.keys()[i];
    if (contains({"type", "pixels_per_degree"}, key)) continue;
    const Parameter* parameter = find_parameter(settings.declared(), key);
    if (parameter == nullptr)
      refuse_at(place, "the run has the setting \"{}\", which this version of limen does not know.", key);
    if (stored.items()[i] == settings.value(key)) continue;
    parameter->check(stored.items()[i], place.child(key));
    settings.set(key, stored.items()[i]);
  }
  for (const Parameter& parameter : settings.declared()) {
    if (stored.is_object() && !parameter.former.is_null() && stored.find(parameter.name) == nullptr)
      settings.set(parameter.name, parameter.former);
  }
  return settings;
}

}  // namespace

void adopt_design(Protocol& protocol, const Design& design, const Place& place) {
  const auto require_same = [&](const char* what, const std::string& stored, const std::string& now) {
    if (stored != now) {
      refuse_at(place,
                "the run's {} was \"{}\", and its protocol now gives \"{}\". The journal has been edited or damaged.",
                what, stored, now);
    }
  };
  require_same("stimulus", design.stimulus_type, protocol.stimulus->name);
  require_same("task", design.task["type"].is_text() ? design.task["type"].text() : "", protocol.task_type);
  require_same("procedure", design.procedure["type"].text(), protocol.procedure_type);
  require_same("tracked key", design.tracked, protocol.tracked);

  protocol.is_stored = true;
  protocol.general =
      with_stored(protocol.general, Json::object({{"repeats", design.repeats}, {"order", design.order}}), place);
  Json viewing = design.viewing;
  protocol.viewing = with_stored(protocol.viewing, viewing.erase("distance_screen_heights"), place.child("viewing"));
  protocol.task = with_stored(protocol.task, design.task, place.child("task"));
  protocol.procedure = with_stored(protocol.procedure, design.procedure, place.child("procedure"));
  if (protocol.procedure.declares("easier"))
    protocol.procedure.set("easier", design.higher_is_easier ? "higher" : "lower");

  MethodMaker methods(protocol);
  std::vector<Condition> conditions;
  for (int i = 0; i < count_of(design.conditions); ++i) {
    const ConditionRecord& stored = design.conditions[i];
    const Place own_place = place.child(fmt::format("conditions[{}]", i));
    Condition condition = protocol.conditions[std::min(i, count_of(protocol.conditions) - 1)];
    if (condition.name != stored.name) condition.aliases.clear();
    condition.name = stored.name;
    condition.baseline = stored.baseline;
    condition.source = stored.source;
    condition.info = stored.info;
    Settings defaults = condition.stimulus;
    for (const Parameter& parameter : defaults.declared()) defaults.set(parameter.name, parameter.fallback);
    condition.stimulus = with_stored(std::move(defaults), stored.stimulus, own_place);
    Json procedure = stored.procedure;
    condition.method =
        methods.make(with_stored(protocol.task, stored.task, own_place),
                     with_stored(protocol.procedure, procedure.erase("easier"), own_place), condition.stimulus);
    conditions.push_back(std::move(condition));
  }
  protocol.conditions = std::move(conditions);
}

}  // namespace limen
