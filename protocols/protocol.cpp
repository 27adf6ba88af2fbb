#include "protocols/protocol.h"

#include <algorithm>
#include <set>

#include "core/formats/json_io.h"
#include "core/limits.h"
#include "core/text.h"
#include "protocols/conditions.h"
#include "protocols/observers.h"
#include "protocols/study_kind.h"

namespace limen {
namespace {

constexpr std::string_view kTaskPrefix = "task.";

void choose_study(Protocol& protocol) {
  std::vector<std::string> types;
  for (const StudyKind& kind : study_kinds())
    types.insert(types.end(), kind.procedure_types.begin(), kind.procedure_types.end());
  protocol.procedure_type =
      types[choose_type(types, protocol.document["procedure"], protocol.section_place("procedure"), "pest")];
  for (const StudyKind& kind : study_kinds()) {
    if (contains(kind.procedure_types, protocol.procedure_type)) protocol.study = &kind;
  }
}

}  // namespace

const Accessory* Method::accessory(Role role) const {
  const auto found =
      std::find_if(accessories.begin(), accessories.end(), [&](const auto& a) { return a.role == role; });
  return found == accessories.end() ? nullptr : &*found;
}

Place Method::range_place(std::string_view end) const {
  return procedure_settings.place(procedure_settings.declares(end) ? end : "levels");
}

std::vector<const Method*> Protocol::methods() const {
  std::set<const Method*> seen;
  std::vector<const Method*> distinct;
  for (const Condition& condition : conditions) {
    if (seen.insert(condition.method.get()).second) distinct.push_back(condition.method.get());
  }
  return distinct;
}

std::string Protocol::tracked_task_key() const {
  return tracked.starts_with(kTaskPrefix) ? tracked.substr(kTaskPrefix.size()) : "";
}

const Parameter& Protocol::tracked_parameter() const {
  const std::string task_key = tracked_task_key();
  return *(task_key.empty() ? find_parameter(stimulus->parameters, tracked)
                            : find_parameter(task.declared(), task_key));
}

int Protocol::condition_named(const std::string& name, const Place& place) const {
  for (int i = 0; i < count_of(conditions); ++i) {
    if (conditions[i].name == name || contains(conditions[i].aliases, name)) return i;
  }
  refuse_at(place, "the protocol has no condition \"{}\".{}", name, suggestion(name, names_of(conditions)));
}

Place Protocol::section_place(std::string_view key) const { return Place{file}.child(key, document[key].line()); }

Protocol parse_protocol(Json document, const std::string& file) {
  Protocol protocol{file, std::move(document)};
  const Json& json = protocol.document;
  if (!json.is_object()) refuse_at({file, json.line()}, "a protocol is an object in {{ }}, not {}.", json.brief());
  protocol.general = Settings(general_parameters(), json, {file},
                              {"viewing", "stimulus", "conditions", "vary", "task", "procedure", "$schema"});
  protocol.planned_observers = planned_observers(protocol.general);
  protocol.observer_fields = observer_fields(protocol.general);
  protocol.viewing = Settings(viewing_parameters(), json["viewing"], protocol.section_place("viewing"), {});
  if (protocol.viewing.has("distance_cm") && protocol.viewing.given("distance_screen_heights")) {
    refuse_at(protocol.viewing.place("distance_cm"), "give this or distance_screen_heights, not both.");
  }
  if (json["stimulus"].is_null())
    refuse_at({file}, "the key \"stimulus\" is missing. \"limen new masking DIR\" writes a protocol to start from.");
  protocol.stimulus = stimulus_kind_for(json["stimulus"], protocol.section_place("stimulus"), "quantised_subband");
  const Settings common(protocol.stimulus->parameters, json["stimulus"], protocol.section_place("stimulus"));
  choose_study(protocol);
  protocol.study->read_sections(protocol);
  read_conditions(protocol, common);
  protocol.study->relate_conditions(protocol);

  double most_trials = 0;
  for (const Condition& condition : protocol.conditions)
    most_trials += 1.0 * protocol.repeats() *
                   std::max(condition.method->task.rating.showings, condition.method->recipe.most_trials);
  if (most_trials > limits::kTrials) {
    refuse_at(protocol.general.place("repeats"), "a run could have {:.0f} trials, past the limit of {}.", most_trials,
              limits::kTrials);
  }
  return protocol;
}

Protocol load_protocol(const std::string& path) { return parse_protocol(read_json_file(path), path); }

}  // namespace limen
