#include "core/name_index.h"
#include "protocols/conditions.h"
#include "protocols/study_kind.h"
#include "stimuli/media.h"

namespace limen {
namespace {

const TaskKind& rating_kind_of(const Protocol& protocol) {
  return choose_kind(rating_kinds(), {}, {}, protocol.procedure_type);
}

void read_rating_sections(Protocol& protocol) {
  static const Parameters none;
  const Place place = protocol.section_place("procedure");
  protocol.procedure = Settings(rating_kind_of(protocol).parameters, protocol.document["procedure"], place);
  protocol.task = Settings(none, {}, protocol.section_place("task"));
  if (!protocol.stimulus->shows_pictures)
    refuse_at(place, "{} rates pictures and video, so it needs the stimulus type \"media\".", protocol.procedure_type);
  if (protocol.document.find("task") != nullptr) {
    refuse_at(protocol.section_place("task"),
              "a rating method has no task. Its timing is set in \"procedure\", by still_s and grey_s.");
  }
  if (protocol.has_blocks()) refuse_at(protocol.general.place("order"), "ratings always come in random order.");
}

void add_hidden_references(Protocol& protocol) {
  const Place place = protocol.procedure.place("hidden_reference");
  NameIndex names;
  NameIndex referenced;
  for (const Condition& condition : protocol.conditions) {
    names.add(condition.name);
    for (const std::string& alias : condition.aliases) names.add(alias);
    if (shows_reference(condition.stimulus)) referenced.add(condition.source);
  }
  for (std::size_t i = 0, listed = protocol.conditions.size(); i < listed; ++i) {
    Condition condition = protocol.conditions[i];
    if (referenced.find(condition.source) >= 0) continue;
    if (!condition.stimulus.has("reference"))
      refuse_at(place, "the condition \"{}\" has no reference to hide.", condition.name);
    referenced.add(condition.source);
    condition.name = condition.source + " (reference)";
    condition.parts = {condition.name};
    if (names.find(condition.name) >= 0) refuse_at(place, "a condition is already named \"{}\".", condition.name);
    condition.stimulus = reference_alone(std::move(condition.stimulus));
    condition.aliases.clear();
    condition.info = Json::object();
    protocol.conditions.push_back(std::move(condition));
  }
}

void find_sources(Protocol& protocol) {
  for (std::vector<Condition>* items : {&protocol.conditions, &protocol.training}) {
    for (Condition& item : *items) {
      item.source = item.own.has("source")
                        ? item.own.text("source")
                        : describe_picture(item.stimulus.value(item.stimulus.has("reference") ? "reference" : "test"));
    }
  }
  if (protocol.procedure.declares("hidden_reference") && protocol.procedure.boolean("hidden_reference"))
    add_hidden_references(protocol);
}

}  // namespace

StudyKind rating_study_kind() {
  std::vector<std::string> whole_run_keys;
  for (const char* key : {"labels",           "grey_code",          "sitting_minutes", "dummies",
                          "hidden_reference", "sample_interval_s",  "joystick_axis",   "joystick_reversed",
                          "grades",           "lowest_grade",       "continuous",      "settling_s",
                          "trials",           "sampling",           "start_from",      "presentation",
                          "with_reference",   "trials_per_picture", "criterion",       "control_pass"})
    whole_run_keys.push_back(fmt::format("procedure.{}", key));
  return {"ratings",
          names_of(rating_kinds()),
          {"source", "training"},
          whole_run_keys,
          true,  // A lab may well want one clip rated under two names.
          read_rating_sections,
          [](const Protocol& protocol, Method& method) {
            method.task = rating_kind_of(protocol).make(method.procedure_settings);
          },
          find_sources};
}

}  // namespace limen
