#pragma once

#include <optional>

#include "core/label.h"
#include "procedures/track.h"
#include "protocols/sections.h"
#include "stimuli/stimulus.h"
#include "tasks/timeline.h"

namespace limen {

struct StudyKind;

/// An adaptor, a cue or a mask.
struct Accessory {
  Role role;
  std::shared_ptr<const StimulusKind> kind;
  Settings stimulus;
  /// At the place of every patch; otherwise in the middle of the screen.
  bool at_patches = true;
};

/// A task and a procedure, with every default filled in. Conditions that override neither share one.
struct Method {
  /// A rating method has none: all its keys are the procedure's.
  Settings task_settings;
  Settings procedure_settings;
  Task task;

  // Where a level is tracked:
  std::vector<Accessory> accessories;
  TrackContext track_context;
  TrackRecipe recipe;
  /// The only levels that the stimulus has, rising; empty when it can have any.
  std::vector<double> rungs;
  /// In a discrimination of the tracked key, the test has the standard's value plus the level.
  bool level_is_difference = false;

  /// The settings that hold the answers' `keys` and `feedback`, if the method has them.
  const Settings& answer_settings() const {
    return task_settings.declares("keys") ? task_settings : procedure_settings;
  }
  /// Null when there is none.
  const Accessory* accessory(Role role) const;
  /// Where the procedure sets `end`, which is "min_level" or "max_level"; or its list of levels, if it has no range.
  Place range_place(std::string_view end) const;
};

struct Condition {
  std::string name;
  Settings stimulus;
  std::shared_ptr<const Method> method;
  /// The keys of condition_parameters(), as they were written.
  Settings own;
  /// Empty when it has none.
  std::string baseline;
  std::string source;
  /// The names of conditions that were the same as this one, and were collapsed into it.
  std::vector<std::string> aliases;
  /// The researcher's own values, by name.
  Json info = Json::object();
  /// The parts of `name`.
  NameParts parts;

  ConditionLabel label() const { return {name, parts}; }
};

/// A protocol that has been read and checked as far as it can be without a display.
struct Protocol {
  std::string file;
  Json document;
  Settings general;
  Settings viewing;
  /// As protocols/observers.h reads them.
  std::vector<std::string> planned_observers;
  Json observer_fields;
  std::shared_ptr<const StimulusKind> stimulus;

  const StudyKind* study = nullptr;
  std::string procedure_type;
  /// Empty where the procedure is its own task.
  std::string task_type;
  /// The sections as they were written. Each condition's method is made from them.
  Settings task;
  Settings procedure;
  /// The key that the procedure moves: the stimulus's, or "task." and the task's. Empty where it moves none.
  std::string tracked;

  std::vector<Condition> conditions;
  /// Shown before the first trial, and not scored.
  std::vector<Condition> training;
  /// The table of conditions, as the protocol names it; empty when they are written in it.
  std::string conditions_file;
  std::vector<std::string> notes;
  /// Its settings are those that a journal stored, so no default or rule may change them.
  bool is_stored = false;

  int repeats() const { return general.integer("repeats"); }
  bool has_blocks() const { return general.text("order") != "interleaved"; }
  bool is_counterbalanced() const { return general.text("order") == "counterbalanced"; }
  /// Conditions are numbered from 0, and training items after them.
  const Condition& item(int number) const {
    return number < count_of(conditions) ? conditions[number] : training[number - count_of(conditions)];
  }
  const Method& method(int number = 0) const { return *item(number).method; }
  /// Each different method once.
  std::vector<const Method*> methods() const;
  /// The tracked key without its "task."; empty unless it is the task's.
  std::string tracked_task_key() const;
  const Parameter& tracked_parameter() const;
  /// Where a level is tracked.
  const ProcedureKind& procedure_kind() const { return choose_kind(procedure_kinds(), {}, {}, procedure_type); }
  /// By its name or an alias. Refuses, at `place`, when there is none.
  int condition_named(const std::string& name, const Place& place) const;
  Place section_place(std::string_view key) const;
};

Protocol load_protocol(const std::string& path);
/// `file` names it in messages, and its folder is where the protocol's paths start from.
Protocol parse_protocol(Json document, const std::string& file);

}  // namespace limen
