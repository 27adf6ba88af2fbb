#pragma once

#include <optional>

#include "procedures/rating_methods.h"
#include "procedures/track.h"
#include "protocols/sections.h"
#include "stimuli/stimulus.h"

namespace limen {

struct Condition {
  std::string name;
  Settings stimulus;
  /// Empty when it has none.
  std::string baseline;
  std::string source;
  /// The names of conditions that gave the same stimulus, and were collapsed into this one.
  std::vector<std::string> aliases;
};

/// A protocol that has been read and checked as far as it can be without a display.
struct Protocol {
  std::string file;
  Json document;
  Settings general;
  Settings viewing;
  std::shared_ptr<const StimulusKind> stimulus;
  std::string procedure_type;
  Settings procedure;

  // A threshold study has these:
  const TaskKind* task_kind = nullptr;
  Settings task;
  std::string tracked;
  TrackContext track_context;
  TrackRecipe recipe;
  // and a rating study has these:
  const RatingMethod* method = nullptr;
  std::vector<Condition> training;

  std::vector<Condition> conditions;
  /// The table of conditions, as the protocol names it; empty when they are written in it.
  std::string conditions_file;
  std::vector<std::string> notes;

  bool is_rating() const { return method != nullptr; }
  int repeats() const { return general.integer("repeats"); }
  /// By its name or an alias. Refuses, at `place`, when there is none.
  int condition_named(const std::string& name, const Place& place) const;
};

Protocol load_protocol(const std::string& path);
/// `file` names it in messages, and its folder is where the protocol's paths start from.
Protocol parse_protocol(Json document, const std::string& file);

}  // namespace limen
