#include "session/plan.h"

#include <algorithm>

#include "core/hash.h"
#include "core/system/file_hash.h"
#include "core/system/files.h"
#include "core/system/parallel.h"
#include "protocols/study_kind.h"
#include "session/patch_staging.h"

namespace limen {
namespace {

const ParadigmKind& paradigm_kind_of(const Protocol& protocol) {
  static const std::vector<ParadigmKind> kinds{threshold_paradigm_kind(), rating_paradigm_kind()};
  return choose_kind(kinds, {}, {}, protocol.study->name);
}

std::unique_ptr<StimulusContext> make_context(const Protocol& protocol, const DisplayProfile& profile,
                                              LuminanceNulls nulls) {
  const Settings& viewing = protocol.viewing;
  const double distance_cm =
      viewing.number_or("distance_cm", viewing.number("distance_screen_heights") * profile.height_cm);
  const double mean_cd_m2 = paradigm_kind_of(protocol).mean_luminance_cd_m2(protocol, profile);
  return std::make_unique<StimulusContext>(
      profile, Geometry::at_distance(profile, distance_cm),
      ColourAxes(profile, mean_cd_m2, viewing.place("mean_luminance_cd_m2"), nulls), folder_of(protocol.file));
}

Json section_json(const std::string& type, const Settings& settings) {
  return type.empty() ? Json() : Json::object({{"type", type}}).merge(settings.to_json());
}

bool methods_differ(const Protocol& protocol) {
  const std::vector<const Method*> methods = protocol.methods();
  return std::any_of(methods.begin(), methods.end(), [&](const Method* method) {
    return method->task_settings.fingerprint() != methods.front()->task_settings.fingerprint() ||
           method->procedure_settings.fingerprint() != methods.front()->procedure_settings.fingerprint();
  });
}

/// Only what the protocol sets goes into it, so that a later version's new defaults do not change it.
std::string design_id(const Protocol& p, const Design& design, const std::vector<InputRecord>& inputs) {
  Json identity = Json::array({design.title, design.stimulus_type, p.procedure_type, design.task["type"],
                               design.repeats, design.order, p.general.value("instructions")});
  const auto add = [&](const Settings& settings) {
    for (const Parameter& parameter : settings.declared()) {
      if (!(settings.value(parameter.name) == parameter.fallback))
        identity.push(Json::array({parameter.name, settings.value(parameter.name)}));
    }
  };
  add(p.viewing);
  add(p.method().procedure_settings);
  add(p.method().task_settings);
  const bool each_has_its_own = methods_differ(p);
  for (const Condition& c : p.conditions) {
    identity.push(Json::array({c.name, c.baseline, c.source}));
    add(c.stimulus);
    if (!each_has_its_own) continue;
    add(c.method->procedure_settings);
    add(c.method->task_settings);
  }
  for (const InputRecord& input : inputs) {
    if (input.path != p.conditions_file) identity.push(input.hash);
  }
  return hash_text(identity.dump());
}

Design design_of(const Plan& plan) {
  const Protocol& p = plan.protocol();
  Design design{.title = p.general.text("title"),
                .viewing = p.viewing.to_json(),
                .stimulus_type = p.stimulus->name,
                .task = section_json(p.task_type, p.method().task_settings),
                .procedure = section_json(p.procedure_type, p.method().procedure_settings),
                .repeats = p.repeats(),
                .order = p.general.text("order"),
                .tracked = p.tracked,
                .observer_fields = p.observer_fields};
  const bool each_has_its_own = methods_differ(p);
  for (const Condition& c : p.conditions) {
    ConditionRecord& record =
        design.conditions.emplace_back(ConditionRecord{c.name, c.stimulus.to_json(), c.baseline, c.source});
    record.info = c.info;
    record.parts = c.parts;
    if (!each_has_its_own) continue;
    record.task = section_json(p.task_type, c.method->task_settings);
    record.procedure = section_json(p.procedure_type, c.method->procedure_settings);
  }
  plan.paradigm().describe(design);
  design.id = design_id(p, design, plan.inputs());
  const Geometry& geometry = plan.context().geometry();
  design.viewing.set("distance_cm", geometry.distance_cm)
      .set("distance_screen_heights", geometry.distance_cm / plan.profile().height_cm)
      .set("pixels_per_degree", geometry.down_ppd);
  return design;
}

}  // namespace

Plan::Plan(Protocol protocol, const DisplayProfile& profile, Options options, std::shared_ptr<const Design> stored)
    : protocol_(std::make_unique<Protocol>(std::move(protocol))),
      context_(make_context(*protocol_, profile, options.nulls)),
      paradigm_(paradigm_kind_of(*protocol_).make(*protocol_, *context_, options)),
      design_(std::move(stored)) {
  if (!protocol_->conditions_file.empty()) context_->input_file(protocol_->conditions_file, {protocol_->file});
  for (const std::string& path : context_->inputs()) inputs_.push_back({path, ""});
  parallel_for(count_of(inputs_),
               [&](int i) { inputs_[i].hash = hash_file(join_path(folder_of(protocol_->file), inputs_[i].path)); });
  if (!design_) design_ = std::make_shared<const Design>(design_of(*this));
}

std::vector<std::string> Plan::notes() const {
  std::vector<std::string> notes = protocol_->notes;
  for (std::string& note : context_->notes()) notes.push_back(std::move(note));
  return notes;
}

std::vector<std::string> Plan::warnings_and_notes() const {
  std::vector<std::string> all = context_->warnings();
  for (std::string& note : notes()) all.push_back(std::move(note));
  return all;
}

std::vector<std::string> Plan::notes_and_advice() const {
  std::vector<std::string> all = notes();
  for (std::string& advice : paradigm_->advice()) all.push_back(std::move(advice));
  return all;
}

StimulusPair Plan::stimulus(int condition, double level) const {
  StimulusPair pair = protocol_->stimulus->render(patch_settings(*protocol_, condition, {}, level), *context_);
  for (const bool is_test : {false, true}) require_showable(pair.side(is_test), *protocol_, condition, level);
  return pair;
}

ResultTable Plan::condition_table() const {
  ResultTable table{"conditions", "Conditions"};
  constexpr ResultColumn::Role kDetail = ResultColumn::Role::kDetail;
  const ResultColumn name("name", "Name", "", kConditionColumn.definition, kConditionColumn.role);
  std::vector<Json> own;
  for (int i = 0; i < count_of(design_->conditions); ++i) {
    const ConditionRecord& condition = design_->conditions[i];
    const ResultRow row = table.add_row().set(name, condition.label());
    paradigm_->add_condition_columns(i, row);
    row.set({"stimulus", "Stimulus", "", "Every key of the stimulus.", kDetail}, condition.stimulus);
    if (!condition.procedure.is_null()) {
      row.set({"task", "Task", "", "Every key of the task.", kDetail}, condition.task)
          .set({"procedure", "Procedure", "", "Every key of the procedure.", kDetail}, condition.procedure);
    }
    own.push_back(condition.info);
  }
  table.add_own_columns(own, info_column);
  return table;
}

}  // namespace limen
