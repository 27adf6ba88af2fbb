#include <algorithm>

#include "core/text.h"
#include "protocols/study_kind.h"

namespace limen {
namespace {

/// A procedure's own parameters, with those that they all have.
const Parameters& with_tracking(const ProcedureKind& kind) {
  static const std::vector<Parameters> all = [] {
    std::vector<Parameters> lists;
    for (const ProcedureKind& each : procedure_kinds()) lists.push_back(tracking_parameters() + each.parameters);
    return lists;
  }();
  return all[&kind - procedure_kinds().data()];
}

std::vector<std::string> trackable_keys(const Protocol& protocol) {
  std::vector<std::string> keys;
  for (const Parameter& parameter : protocol.stimulus->parameters) {
    if (parameter.type == Parameter::Type::kNumber) keys.push_back(parameter.name);
  }
  for (const TrackableKey& key : trackable_task_keys()) {
    if (protocol.task.declares(key.name)) keys.push_back("task." + key.name);
  }
  return keys;
}

void read_threshold_sections(Protocol& protocol) {
  const ProcedureKind& kind = protocol.procedure_kind();
  const Settings& procedure = protocol.procedure =
      Settings(with_tracking(kind), protocol.document["procedure"], protocol.section_place("procedure"));
  const Json& task_section = protocol.document["task"];
  const Place task_place = protocol.section_place("task");
  const TaskKind& task = choose_kind(task_kinds(), task_section, task_place, kind.traits.default_task);
  protocol.task_type = task.name;
  protocol.task = Settings(task.parameters, task_section, task_place);

  protocol.tracked = procedure.has("track") ? procedure.text("track") : protocol.stimulus->default_track;
  const std::vector<std::string> candidates = trackable_keys(protocol);
  if (protocol.tracked.empty())
    refuse_at(procedure.place(), "say what to move, with \"track\".{}", suggestion("", candidates));
  if (!contains(candidates, protocol.tracked)) {
    refuse_at(procedure.place("track"),
              "\"{}\" is not a numeric parameter of {} that can take any value, or a duration, delay or distance of "
              "the task, so it cannot be tracked.{}",
              protocol.tracked, protocol.stimulus->name, suggestion(protocol.tracked, candidates));
  }
}

std::vector<Accessory> accessories_of(const Settings& task) {
  std::vector<Accessory> accessories;
  for (std::size_t i = 0; i < kAccessoryNames.size(); ++i) {
    const std::string name(kAccessoryNames.at(i));
    const Json& section = task.value(name + ".stimulus");
    if (section.is_null()) continue;
    const Place place = task.place(name + ".stimulus");
    std::shared_ptr<const StimulusKind> kind = stimulus_kind_for(section, place);
    Settings stimulus(kind->parameters, section, place);
    accessories.push_back(
        {static_cast<Role>(i), std::move(kind), std::move(stimulus), task.text(name + ".at") == "patches"});
  }
  return accessories;
}

/// False for a key of the layout in a task with one place, and for the gap in a task with one interval.
bool presentation_uses(const Task& task, const std::string& key) {
  return key == "interval_gap_s" ? task.intervals() > 1 : !key.ends_with("_deg") || task.places != nullptr;
}

/// "mask.stimulus" for "mask.delay_s". The task declares it only where `key` is an accessory's.
std::string accessory_key(const std::string& key) { return key.substr(0, key.find('.')) + ".stimulus"; }

void require_task_suits_procedure(const Protocol& protocol, const Method& method) {
  const Task& task = method.task;
  const Settings& procedure = method.procedure_settings;
  if ((task.form == AnswerForm::kSetting) != protocol.procedure_kind().traits.takes_settings) {
    refuse_at(procedure.place().child("type"),
              "the task {} and the procedure {} do not go together. An observer who sets the level needs \"type\": "
              "\"adjustment\" in both.",
              protocol.task_type, protocol.procedure_type);
  }
  if (!task.must_track.empty() && task.must_track != protocol.tracked) {
    refuse_at(procedure.place("track"),
              "the task gives the level a sign and shows it as {0}, but the procedure moves {1}. Set \"track\": "
              "\"{0}\", or give the task \"values\" in place of \"signs\".",
              task.must_track, protocol.tracked);
  }
  if (task.must_track.empty() && task.named_key == protocol.tracked) {
    refuse_at(procedure.place("track"),
              "the task sets {} to one of its \"values\", so the procedure cannot move it too. Give the task \"signs\" "
              "in place of \"values\", or track another key.",
              protocol.tracked);
  }
  const std::string key = protocol.tracked_task_key();
  if (key.empty()) return;
  if (!task.has_right_answer) {
    refuse_at(procedure.place("track"),
              "{} is the same for every patch of a trial, so it cannot be compared or adjusted. Track a key of the "
              "stimulus, or use a task that has a right answer, such as 2ifc or identification.",
              protocol.tracked);
  }
  const std::string stimulus = accessory_key(key);
  if (method.task_settings.declares(stimulus) && !method.task_settings.has(stimulus))
    refuse_at(procedure.place("track"), "{} has no effect without task.{}.", protocol.tracked, stimulus);
  if (!presentation_uses(task, key))
    refuse_at(procedure.place("track"), "{} has no effect with this \"presentation\".", protocol.tracked);
}

/// A psychometric function starts from chance at a level of 0, which in a discrimination is where the standard is.
void count_levels_from_standard(const Protocol& protocol, Method& method) {
  Task& task = method.task;
  if (!task.standard || !task.has_right_answer || !protocol.tracked_task_key().empty()) return;
  Settings standard(protocol.stimulus->parameters, protocol.document["stimulus"], protocol.section_place("stimulus"));
  const std::string unchanged = standard.place(protocol.tracked).prefix();
  standard.apply(task.standard->changes, task.standard->changes_place);
  const Place place = standard.place(protocol.tracked);
  if (place.prefix() == unchanged) return;
  if (!standard.has(protocol.tracked)) refuse_at(place, "the level is added to this, so it must be a number.");
  if (!method.rungs.empty())
    refuse_at(place, "a ladder's files are judged against the stimulus's \"reference\". Give that file there.");
  method.level_is_difference = true;
  for (Arrangement& arrangement : task.arrangements) {
    for (Patch& patch : arrangement.patches) {
      if (patch.changes.is_null()) patch.level_offset = standard.number(protocol.tracked);
    }
  }
}

/// A ladder's levels are known, so its range need not be given, nor steps that suit it.
void default_to_rungs(Method& method) {
  Settings& procedure = method.procedure_settings;
  const std::vector<double>& rungs = method.rungs;
  for (const auto& [key, value] :
       {std::pair<const char*, Json>("min_level", rungs.front()), {"max_level", rungs.back()}, {"scale", "linear"}}) {
    if (procedure.declares(key) && !procedure.given(key)) procedure.set(key, value);
  }
  if (!procedure.declares("scale") || procedure.text("scale") != "linear") return;
  // The usual steps suit a range of about seven octaves. A ladder has about as many rungs.
  const double spacing = (rungs.back() - rungs.front()) / (count_of(rungs) - 1);
  for (const Parameter& key : procedure.declared()) {
    if (key.unit != "scale units" || procedure.given(key.name) || !procedure.has(key.name)) continue;
    Json steps = Json::array();
    for (const double step : procedure.numbers(key.name)) steps.push(to_three_digits(step * spacing));
    procedure.set(key.name, key.fallback.is_array() ? steps : steps.items().front());
  }
}

bool higher_is_easier(const Protocol& protocol, const Method& method) {
  const Settings& procedure = method.procedure_settings;
  bool usually = method.level_is_difference || !contains(protocol.stimulus->harder_when_higher, protocol.tracked);
  if (procedure.has("easier")) {
    const bool higher = procedure.text("easier") == "higher";
    if (higher != usually && !method.rungs.empty() && method.task.is_detection())
      refuse_at(procedure.place("easier"),
                "a ladder's direction is set by the stimulus's ladder.higher_is. Leave this out.");
    return higher;
  }
  if (method.task.rises_with_level) return true;
  if (!method.rungs.empty()) return usually;
  for (const TrackableKey& key : trackable_task_keys()) {
    if (key.name == protocol.tracked_task_key()) usually = key.higher_is_easier;
  }
  const std::vector<double> given = procedure.numbers(procedure.declares("levels") ? "levels" : "max_level");
  const bool negative = *std::max_element(given.begin(), given.end()) <= 0;
  return usually != negative;
}

void require_levels_can_be_shown(const Protocol& protocol, const Method& method) {
  const Settings& procedure = method.procedure_settings;
  const LevelRange& range = method.recipe.range;
  for (const auto& [key, level] : {std::pair("min_level", range.min_level), {"max_level", range.max_level}}) {
    Place place = method.range_place(key);
    place.key += fmt::format(" (a level of {})", protocol.tracked);
    for (const Arrangement& arrangement : method.task.arrangements) {
      for (const Patch& patch : arrangement.patches) {
        if (patch.level_gain) protocol.tracked_parameter().check(patch.level_offset + *patch.level_gain * level, place);
      }
    }
    if (!method.task.must_track.empty() && level < 0)
      refuse_at(place, "the task gives each level its sign, so levels cannot be negative.");
    if (!method.rungs.empty() && (level < method.rungs.front() || level > method.rungs.back())) {
      refuse_at(place, "{} is outside the ladder, whose levels run from {} to {}.", level, method.rungs.front(),
                method.rungs.back());
    }
  }
  if (method.level_is_difference && range.min_level < 0 && range.max_level > 0) {
    refuse_at(method.range_place("min_level"),
              "the level is the test's difference from the standard, so the task is easy at both ends of this range. "
              "Keep the levels on one side of 0, or use the task comparison.");
  }
  if (method.level_is_difference && std::abs(range.easiest_level()) < std::abs(range.hardest_level()))
    refuse_at(procedure.place("easier"), "a larger difference from the standard is always easier. Leave this out.");
  const double ramp_s = method.task_settings.number("ramp_s");
  if (protocol.tracked_task_key() == "duration_s" && 2 * ramp_s > range.min_level + 1e-9) {
    refuse_at(method.task_settings.place("ramp_s"), "two ramps of {} s do not fit in the shortest duration, {} s.",
              ramp_s, range.min_level);
  }
}

void complete_threshold_method(const Protocol& protocol, Method& method) {
  const ProcedureKind& kind = protocol.procedure_kind();
  Settings& procedure = method.procedure_settings;
  method.task = make_task(choose_kind(task_kinds(), {}, {}, protocol.task_type), method.task_settings,
                          protocol.tracked_task_key() == "duration_s");
  method.accessories = accessories_of(method.task_settings);
  require_task_suits_procedure(protocol, method);
  count_levels_from_standard(protocol, method);
  if (!method.rungs.empty() && !protocol.is_stored) default_to_rungs(method);
  method.track_context = {method.task.guess, higher_is_easier(protocol, method), !method.task.has_right_answer,
                          method.rungs};
  if (kind.traits.resolve != nullptr && !protocol.is_stored) kind.traits.resolve(procedure, method.track_context);
  method.recipe = kind.prepare(procedure, method.track_context);
  require_levels_can_be_shown(protocol, method);
}

/// Conditions may differ in what they use, so a key is refused only when none of them does.
void require_task_keys_have_effect(const Protocol& protocol) {
  const std::vector<const Method*> methods = protocol.methods();
  for (const Parameter& key : protocol.task.declared()) {
    const auto gives = [&](const Method* method) { return method->task_settings.given(key.name); };
    const auto giver = std::find_if(methods.begin(), methods.end(), gives);
    if (giver == methods.end()) continue;
    const Place place = (*giver)->task_settings.place(key.name);
    const std::string stimulus = accessory_key(key.name);
    const auto has_stimulus = [&](const Method* method) { return method->task_settings.has(stimulus); };
    if (key.name != stimulus && protocol.task.declares(stimulus) &&
        std::none_of(methods.begin(), methods.end(), has_stimulus))
      refuse_at(place, "this has no effect without task.{}.", stimulus);
    const auto uses = [&](const Method* method) { return presentation_uses(method->task, key.name); };
    if (std::none_of(methods.begin(), methods.end(), uses)) {
      refuse_at(place, "this has no effect, since the task shows {}.",
                key.name.ends_with("_deg") ? "every patch in one place" : "its patches together");
    }
  }
}

void require_methods_agree(const Protocol& protocol) {
  const std::vector<const Method*> methods = protocol.methods();
  for (const Method* method : methods) {
    if (method->track_context.higher_is_easier == methods.front()->track_context.higher_is_easier) continue;
    refuse_at(method->procedure_settings.place(),
              "the levels are negative in some conditions and positive in others, so their thresholds cannot be "
              "compared. Write a protocol for each sign.");
  }
  for (const Method* method : methods) {
    const Settings& task = method->task_settings;
    const Settings& first = methods.front()->task_settings;
    const bool same = task.value("adaptor.stimulus") == first.value("adaptor.stimulus") &&
                      task.value("adaptor.at") == first.value("adaptor.at");
    if (same || protocol.has_blocks()) continue;
    refuse_at(protocol.general.place("order"),
              "the conditions have different adaptors, and adaptation outlasts a trial, so they cannot be interleaved. "
              "Set \"order\": \"blocked\" or \"counterbalanced\".");
  }
}

void require_order_suits_procedure(Protocol& protocol) {
  if (protocol.procedure_kind().traits.prepare_run == nullptr) return;
  if (protocol.has_blocks()) {
    refuse_at(protocol.general.place("order"),
              "{} chooses each trial's condition, so the conditions cannot come in blocks. Leave this out, or use "
              "quest_plus.",
              protocol.procedure_type);
  }
  if (protocol.repeats() > 1) {
    protocol.notes.push_back(fmt::format("repeats has no effect with {}: procedure.trials is an observer's total.",
                                         protocol.procedure_type));
  }
}

void find_baselines(Protocol& protocol) {
  const auto identity = [](const Settings& stimulus, const Condition& condition) {
    return stimulus.fingerprint() + condition.method->task_settings.fingerprint();
  };
  std::map<std::string, int> numbers;
  for (int i = 0; i < count_of(protocol.conditions); ++i)
    numbers.emplace(identity(protocol.conditions[i].stimulus, protocol.conditions[i]), i);
  for (int i = 0; i < count_of(protocol.conditions); ++i) {
    Condition& condition = protocol.conditions[i];
    int baseline = i;
    if (condition.own.has("baseline")) {
      baseline = protocol.condition_named(condition.own.text("baseline"), condition.own.place("baseline"));
    } else if (const Settings bare = protocol.stimulus->without_maskers(condition.stimulus, protocol.tracked);
               bare.fingerprint() != condition.stimulus.fingerprint()) {
      if (const auto found = numbers.find(identity(bare, condition)); found != numbers.end()) baseline = found->second;
    }
    if (baseline != i) condition.baseline = protocol.conditions[baseline].name;
  }
}

}  // namespace

StudyKind threshold_study_kind() {
  std::vector<std::string> whole_run_keys{"procedure.track", "procedure.easier", "procedure.scale"};
  for (const std::string& key : whole_run_task_keys()) whole_run_keys.push_back("task." + key);
  for (const ProcedureKind& kind : procedure_kinds()) {
    for (const std::string& key : kind.traits.whole_run_keys) whole_run_keys.push_back("procedure." + key);
  }
  return {"threshold studies",
          names_of(procedure_kinds()),
          {"baseline"},
          whole_run_keys,
          false,
          read_threshold_sections,
          complete_threshold_method,
          [](Protocol& protocol) {
            require_task_keys_have_effect(protocol);
            require_methods_agree(protocol);
            require_order_suits_procedure(protocol);
            find_baselines(protocol);
          }};
}

}  // namespace limen
