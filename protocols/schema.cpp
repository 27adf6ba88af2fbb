#include "protocols/schema.h"

#include "core/text.h"
#include "protocols/observers.h"
#include "protocols/protocol.h"
#include "stimuli/inputs/generators.h"
#include "stimuli/layers/layer.h"

namespace limen {
namespace {

Json typed(const char* type) { return Json::object({{"type", type}}); }
Json reference_to(const std::string& name) { return Json::object({{"$ref", "#/definitions/" + name}}); }
Json any_of(const Json& first, const Json& second) { return Json::object({{"anyOf", Json::array({first, second})}}); }
Json list_of(const Json& item) { return typed("array").set("items", item).set("minItems", 1); }
Json closed_object(const Json& properties) {
  return typed("object").set("properties", properties).set("additionalProperties", false);
}

Json value_schema(const Parameter& parameter) {
  Json number = typed(parameter.type == Parameter::Type::kInteger ? "integer" : "number");
  if (present(parameter.minimum))
    number.set(parameter.minimum_excluded ? "exclusiveMinimum" : "minimum", parameter.minimum)
        .set("maximum", parameter.maximum);
  switch (parameter.type) {
    case Parameter::Type::kBoolean:
      return typed("boolean");
    case Parameter::Type::kText:
      return typed("string");
    case Parameter::Type::kChoice:
      return Json::object({{"enum", Json::array_of(parameter.choices)}});
    case Parameter::Type::kNumbers:
      return any_of(number, list_of(number));
    case Parameter::Type::kTexts:
      return list_of(typed("string"));
    case Parameter::Type::kList:
      return list_of(any_of(typed("string"), typed("number")));
    case Parameter::Type::kObject:
      if (parameter.name == "layers") return reference_to("layers");
      if (parameter.name.ends_with("record"))
        return typed("object").set("additionalProperties", reference_to("observer_field"));
      return parameter.name.ends_with(".stimulus") ? reference_to("stimulus") : typed("object");
    case Parameter::Type::kPicture:
      return any_of(typed("string"), reference_to("generator"));
    default:
      return number;
  }
}

Json described_schema(const Parameter& parameter) {
  Json schema = parameter.is_nullable ? any_of(value_schema(parameter), typed("null")) : value_schema(parameter);
  schema.set("description", parameter.help + (parameter.unit.empty() ? "" : " Unit: " + parameter.unit + "."));
  return parameter.fallback.is_null() ? schema : schema.set("default", parameter.fallback);
}

/// Each parameter under its dotted name, and again inside its group's object.
Json properties_of(const Parameters& parameters) {
  Json properties = Json::object();
  for (const Parameter& parameter : parameters) {
    properties.set(parameter.name, described_schema(parameter));
    const std::size_t dot = parameter.name.find('.');
    if (dot == std::string::npos) continue;
    const std::string group = parameter.name.substr(0, dot);
    Json members = properties[group]["properties"];
    properties.set(group, closed_object(members.set(parameter.name.substr(dot + 1), described_schema(parameter))));
  }
  return properties;
}

Json with_pattern(Json schema, const std::string& pattern) {
  return schema.set("patternProperties", Json(schema["patternProperties"]).set(pattern, true));
}

/// "standard.contrast" and the like reach into an object, whose keys are left to the program.
Json with_inner_keys(Json schema, const Parameters& parameters) {
  for (const Parameter& parameter : parameters) {
    if (parameter.type == Parameter::Type::kObject && parameter.name != "layers")
      schema = with_pattern(schema, "^" + replace_all(parameter.name, ".", "\\.") + "\\.");
  }
  return schema;
}

/// So are the keys of the task and the procedure in a condition.
Json with_method_keys(Json schema) { return with_pattern(std::move(schema), R"(^(task|procedure)(\.|$))"); }

/// "texture.seed" and the like reach into a generator.
Json with_generator_keys(Json schema) {
  return schema.set("patternProperties", Json::object({{"^(texture|reference|test)\\.", true}}));
}

/// The keys that any kind of layer has. Which of them a named layer has is left to the program.
Parameters any_layer_parameters() {
  Parameters all{Parameter::choice("type", {}, names_of(layer_kinds()), "The kind of layer.")};
  all = all + layer_parameters();
  for (const LayerKind& kind : layer_kinds()) {
    for (const Parameter& parameter : kind.parameters) {
      if (find_parameter(all, parameter.name) == nullptr) all.push_back(parameter);
    }
  }
  return all;
}

/// For a kind with layers, allows "layers.NAME" and "layers.NAME.KEY". In `vary`, their values are `lists`.
Json with_layer_keys(Json schema, const Kind& kind, bool lists = false) {
  if (find_parameter(kind.parameters, "layers") == nullptr) return schema;
  const Json list = typed("array").set("minItems", 1);
  Json patterns = Json::object({{R"(^layers\.[^.]+$)", lists ? list : reference_to("layer")}});
  for (const Parameter& parameter : any_layer_parameters())
    patterns.set(R"(^layers\.[^.]+\.)" + parameter.name + "$", lists ? list : described_schema(parameter));
  return schema.set("patternProperties", patterns);
}

Json has_type(const std::string& name, bool is_default) {
  Json test = Json::object({{"properties", Json::object({{"type", Json::object({{"const", name}})}})}});
  return is_default ? test : test.set("required", Json::array({"type"}));
}

/// A section whose `type` chooses among kinds.
Json section_schema(const std::vector<Kind>& kinds, std::string_view default_type) {
  Json cases = Json::array();
  for (const Kind& kind : kinds) {
    Json schema = closed_object(properties_of(kind.parameters).set("type", Json::object({{"description", kind.help}})));
    if (find_parameter(kind.parameters, "texture") != nullptr ||
        find_parameter(kind.parameters, "reference") != nullptr)
      schema = with_generator_keys(schema);
    schema = with_inner_keys(with_layer_keys(schema, kind), kind.parameters);
    for (const Parameter& parameter : kind.parameters) {
      if (parameter.is_required) schema.set("required", Json(schema["required"]).push(parameter.name));
    }
    cases.push(Json::object({{"if", has_type(kind.name, kind.name == default_type)}, {"then", schema}}));
  }
  return typed("object")
      .set("properties", Json::object({{"type", Json::object({{"enum", Json::array_of(names_of(kinds))}})}}))
      .set("allOf", cases);
}

template <typename Entry>
std::vector<Kind> kinds_of(const std::vector<Entry>& registry) {
  return {registry.begin(), registry.end()};
}

/// A layer with a `type` has that kind's keys. One without overrides a layer that is declared elsewhere.
Json layer_schema() {
  std::vector<Kind> kinds = kinds_of(layer_kinds());
  for (Kind& kind : kinds) kind.parameters = layer_parameters() + kind.parameters;
  return Json::object(
      {{"allOf", Json::array({closed_object(properties_of(any_layer_parameters())), section_schema(kinds, "")})}});
}

/// Layers by name. A key with a dot is NAME.KEY.
Json layers_schema() {
  return typed("object").set("patternProperties", Json::object({{"^[^.]+$", reference_to("layer")}}));
}

/// The keys of `conditions` and `vary` are those of the stimulus's type.
Json condition_cases() {
  Json cases = Json::array();
  for (const StimulusKind& kind : stimulus_kinds()) {
    Json lists = Json::object();
    for (const Parameter& parameter : kind.parameters) lists.set(parameter.name, typed("array").set("minItems", 1));
    const Json condition = with_generator_keys(closed_object(properties_of(condition_parameters() + kind.parameters)));
    const Json properties = Json::object(
        {{"conditions", any_of(typed("string"), list_of(with_method_keys(with_layer_keys(condition, kind))))},
         {"vary", with_method_keys(with_layer_keys(with_generator_keys(closed_object(lists)), kind, true))}});
    cases.push(Json::object(
        {{"if", Json::object({{"properties",
                               Json::object({{"stimulus", has_type(kind.name, kind.name == "quantised_subband")}})}})},
         {"then", Json::object({{"properties", properties}})}}));
  }
  return cases;
}

/// A task without a type has the keys of its procedure's usual one.
Json with_default_tasks(Json cases) {
  const auto with_section = [](const char* name, const Json& schema) {
    return Json::object({{"properties", Json::object({{name, schema}})}});
  };
  for (const ProcedureKind& procedure : procedure_kinds()) {
    const Kind& task = choose_kind(task_kinds(), {}, {}, procedure.traits.default_task);
    const bool is_default = procedure.name == "pest";
    Json test = with_section("procedure", has_type(procedure.name, is_default));
    if (!is_default) test.set("required", Json::array({"procedure"}));
    cases.push(Json::object(
        {{"if", test}, {"then", with_section("task", section_schema({task}, task.name).erase("properties"))}}));
  }
  return cases;
}

}  // namespace

Json protocol_schema() {
  std::vector<Kind> procedures = kinds_of(procedure_kinds());
  for (Kind& kind : procedures) kind.parameters = tracking_parameters() + kind.parameters;
  procedures.insert(procedures.end(), rating_kinds().begin(), rating_kinds().end());
  const Json sections = Json::object(
      {{"$schema", typed("string")},
       {"viewing", closed_object(properties_of(viewing_parameters()))},
       {"stimulus", reference_to("stimulus")},
       {"conditions", Json::object({{"description", "A list of conditions, or the path of a CSV or .xlsx file."}})},
       {"vary", Json::object({{"description", "Lists of values to cross."}})},
       {"task", section_schema(kinds_of(task_kinds()), "")},
       {"procedure", section_schema(procedures, "pest")}});
  return Json::object({{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", kProtocolFormat}})
      .merge(closed_object(properties_of(general_parameters()).merge(sections)))
      .set("required", Json::array({"stimulus"}))
      .set("allOf", with_default_tasks(condition_cases()))
      .set("definitions",
           Json::object({{"stimulus", section_schema(kinds_of(stimulus_kinds()), "quantised_subband")},
                         {"layers", layers_schema()},
                         {"layer", layer_schema()},
                         {"observer_field", closed_object(properties_of(observer_field_parameters()))},
                         {"generator",
                          section_schema(kinds_of(generator_kinds()), "").set("required", Json::array({"type"}))}}));
}

}  // namespace limen
