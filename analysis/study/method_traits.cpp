#include "analysis/study/method_traits.h"

#include <algorithm>

#include "core/text.h"
#include "procedures/track.h"
#include "tasks/common_keys.h"

namespace limen {
namespace {

/// The registry's entry for a section's type. It is null for a type that this build of limen does not have.
template <typename Entry>
const Entry* kind_of(const std::vector<Entry>& registry, const Json& section) {
  const auto found =
      std::find_if(registry.begin(), registry.end(), [&](const Entry& e) { return section["type"] == e.name; });
  return found == registry.end() ? nullptr : &*found;
}

Settings stored_settings(const Kind& kind, const Json& section) {
  Json given = Json::object();
  for (const Parameter& parameter : kind.parameters) {
    const Json* value = section.find(parameter.name);
    if (value != nullptr && !(*value == parameter.fallback)) given.append(parameter.name, *value);
  }
  return {kind.parameters, given, {"", 0, "the journal's design"}};
}

void add_procedure(const Json& section, MethodTraits& traits) {
  const ProcedureKind* kind = kind_of(procedure_kinds(), section);
  const ProcedureTraits own = kind != nullptr ? kind->traits : ProcedureTraits();
  traits.analysis = own.analysis;
  traits.has_repeats = own.prepare_run == nullptr;
  traits.procedure_text =
      own.describe != nullptr ? own.describe(section) : fmt::format("the procedure {}. ", section.at("type").text());
  if (section["min_level"].is_number()) traits.procedure_text += "Levels were kept from {min_level} to {max_level}. ";
}

void add_task(const Task& task, MethodTraits& traits) {
  if (!task.analysis.empty()) traits.analysis = task.analysis;
  for (const Arrangement& arrangement : task.arrangements) {
    const std::string& answer = task.choices[arrangement.right_choice].name;
    if (task.arrangements.size() > 1 && !contains(traits.answers, answer)) traits.answers.push_back(answer);
  }
  traits.answers_name_stimuli = !task.named_key.empty();
  if (!task.named_key.empty()) traits.keys_set_by_task.push_back(task.named_key);
  if (!task.nothing_seen) return;
  traits.nothing_seen = task.choices[*task.nothing_seen].name;
  traits.wrong_choices = count_of(task.choices) - 2;
}

std::string standard_sentences(const Task& task, const Design& design, int condition) {
  std::string text = task.standard && task.has_right_answer ? "The other patches were the test with {standard}. " : "";
  if (!present(design.conditions[condition].standard)) return text;
  text += fmt::format("The standard's {} was {{{}}}", design.tracked, kStandardLevel);
  return text + (task.has_right_answer ? ", and the test's was that plus the level. " : ". ");
}

}  // namespace

MethodTraits traits_of(const Design& design, int condition) {
  const Json& procedure = design.procedure_of(condition);
  if (const TaskKind* kind = kind_of(rating_kinds(), procedure)) {
    const Task task = kind->make(stored_settings(*kind, procedure));
    return {.analysis = task.analysis,
            .procedure_text = task.methods,
            .scale_top = task.rating.scale_top,
            .scores_are_differences = task.rating.scores_are_differences,
            .has_traces = task.form == AnswerForm::kSlider,
            .departure = task.rating.departure,
            .is_self_paced = task.form == AnswerForm::kPanel,
            .screening = task.rating.screening};
  }
  MethodTraits traits;
  add_procedure(procedure, traits);
  const Json& section = design.task_of(condition);
  const Place place{"", 0, "the journal's task"};
  const TaskKind& kind = choose_kind(task_kinds(), section, place);
  const Settings settings = stored_settings(kind, section);
  const Task task = kind.make(settings);
  add_task(task, traits);
  traits.task_text = "On each trial " + task.methods + standard_sentences(task, design, condition) +
                     timing_sentences(settings, design.tracked);
  return traits;
}

}  // namespace limen
