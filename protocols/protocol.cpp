#include "protocols/protocol.h"

#include <algorithm>

#include "core/json_io.h"
#include "core/limits.h"
#include "core/text.h"
#include "protocols/conditions.h"

namespace limen {
namespace {

Place section_place(const Protocol& protocol, std::string_view key) {
  return Place{protocol.file}.child(key, protocol.document[key].line());
}

std::vector<std::string> numeric_keys(const StimulusKind& kind) {
  std::vector<std::string> keys;
  for (const Parameter& parameter : kind.parameters) {
    if (parameter.type == Parameter::Type::kNumber) keys.push_back(parameter.name);
  }
  return keys;
}

void read_task(Protocol& protocol) {
  const Json& section = protocol.document["task"];
  const Place place = section_place(protocol, "task");
  protocol.task_kind =
      &choose_kind(task_kinds(), section, place, protocol.procedure_type == "limits" ? "pair" : "2afc");
  Settings& task = protocol.task = Settings(protocol.task_kind->parameters, section, place);
  const double duration_s = task.number_or("duration_s", kInfinity);
  task.set("ramp_s", task.number_or("ramp_s", std::min(0.25, duration_s / 4)));
  if (2 * task.number("ramp_s") > duration_s + 1e-9) {
    refuse_at(task.place("ramp_s"), "two ramps of {} s do not fit in a duration_s of {} s.", task.number("ramp_s"),
              duration_s);
  }
  if (protocol.task_kind->task == Task::kIntervalChoice && !present(duration_s)) {
    refuse_at(task.place("duration_s"), "two intervals need a duration: the first cannot wait for the answer.");
  }
}

void read_tracking(Protocol& protocol, const ProcedureKind& kind) {
  const Settings& procedure = protocol.procedure;
  const StimulusKind& stimulus = *protocol.stimulus;
  protocol.tracked = procedure.has("track") ? procedure.text("track") : stimulus.default_track;
  const std::vector<std::string> candidates = numeric_keys(stimulus);
  if (protocol.tracked.empty())
    refuse_at(procedure.place(), "say what to move, with \"track\".{}", suggestion("", candidates));
  if (!contains(candidates, protocol.tracked)) {
    refuse_at(procedure.place("track"),
              "\"{}\" is not a numeric parameter of {} that can take any value, so it cannot be tracked.{}",
              protocol.tracked, stimulus.name, suggestion(protocol.tracked, candidates));
  }
  const std::vector<double> given = procedure.numbers(procedure.declares("levels") ? "levels" : "max_level");
  const bool negative = *std::max_element(given.begin(), given.end()) <= 0;
  const bool usually_higher = contains(stimulus.harder_when_higher, protocol.tracked) == negative;
  protocol.track_context = {protocol.task_kind->guess,
                            procedure.has("easier") ? procedure.text("easier") == "higher" : usually_higher};
  protocol.recipe = kind.prepare(procedure, protocol.track_context);

  const Parameter& tracked = *find_parameter(stimulus.parameters, protocol.tracked);
  for (const auto& [key, level] :
       {std::pair("min_level", protocol.recipe.range.min_level), {"max_level", protocol.recipe.range.max_level}}) {
    Place place = procedure.place(procedure.declares(key) ? key : "levels");
    place.key += fmt::format(" (a level of {})", protocol.tracked);
    tracked.check(level, place);
  }
}

/// Each threshold procedure's own parameters, with those that they all have.
const Parameters& with_tracking(std::size_t kind) {
  static const std::vector<Parameters> all = [] {
    std::vector<Parameters> lists;
    for (const ProcedureKind& each : procedure_kinds()) lists.push_back(tracking_parameters() + each.parameters);
    return lists;
  }();
  return all[kind];
}

void read_procedure(Protocol& protocol) {
  const Json& section = protocol.document["procedure"];
  const Place place = section_place(protocol, "procedure");
  std::vector<std::string> types = names_of(procedure_kinds());
  for (const RatingMethod& method : rating_methods()) types.push_back(method.name);
  const std::size_t type = choose_type(types, section, place, "pest");
  protocol.procedure_type = types[type];
  if (type < procedure_kinds().size()) {
    protocol.procedure = Settings(with_tracking(type), section, place);
    read_task(protocol);
    return read_tracking(protocol, procedure_kinds()[type]);
  }
  protocol.method = &rating_methods()[type - procedure_kinds().size()];
  protocol.procedure = Settings(protocol.method->parameters, section, place);
  if (protocol.stimulus->name != "media")
    refuse_at(place, "{} rates pictures and video, so it needs the stimulus type \"media\".", types[type]);
  if (protocol.document.find("task") != nullptr) {
    refuse_at(section_place(protocol, "task"),
              "a rating method has no task. Its timing is set in \"procedure\", by still_s and grey_s.");
  }
  if (protocol.general.text("order") == "blocked")
    refuse_at(protocol.general.place("order"), "ratings always come in random order.");
  if (protocol.procedure.value("labels").size() != 5)
    refuse_at(protocol.procedure.place("labels"), "give five labels, from worst to best.");
}

}  // namespace

int Protocol::condition_named(const std::string& name, const Place& place) const {
  for (int i = 0; i < count_of(conditions); ++i) {
    if (conditions[i].name == name || contains(conditions[i].aliases, name)) return i;
  }
  refuse_at(place, "the protocol has no condition \"{}\".{}", name, suggestion(name, names_of(conditions)));
}

Protocol parse_protocol(Json document, const std::string& file) {
  Protocol protocol{file, std::move(document)};
  const Json& json = protocol.document;
  if (!json.is_object()) refuse_at({file, json.line()}, "a protocol is an object in {{ }}, not {}.", json.brief());
  protocol.general = Settings(general_parameters(), json, {file},
                              {"viewing", "stimulus", "conditions", "vary", "task", "procedure", "$schema"});
  protocol.viewing = Settings(viewing_parameters(), json["viewing"], section_place(protocol, "viewing"), {});
  if (protocol.viewing.has("distance_cm") && protocol.viewing.given("distance_screen_heights")) {
    refuse_at(protocol.viewing.place("distance_cm"), "give this or distance_screen_heights, not both.");
  }
  if (json["stimulus"].is_null())
    refuse_at({file}, "the key \"stimulus\" is missing. \"limen new masking DIR\" writes a protocol to start from.");
  protocol.stimulus = stimulus_kind_for(json["stimulus"], section_place(protocol, "stimulus"), "quantised_subband");
  const Settings common(protocol.stimulus->parameters, json["stimulus"], section_place(protocol, "stimulus"));
  read_procedure(protocol);
  read_conditions(protocol, common);

  const double most_trials =
      1.0 * count_of(protocol.conditions) * protocol.repeats() * std::max(1, protocol.recipe.most_trials);
  if (most_trials > limits::kTrials) {
    refuse_at(protocol.general.place("repeats"), "a run could have {:.0f} trials, past the limit of {}.", most_trials,
              limits::kTrials);
  }
  return protocol;
}

Protocol load_protocol(const std::string& path) { return parse_protocol(read_json_file(path), path); }

}  // namespace limen
