#pragma once

#include "core/name_index.h"
#include "statistics/pairs/scene_choices.h"
#include "tables/layouts/score_set.h"

namespace limen {

/// Stimuli that were compared with each other, and so share a scale.
struct ComparedScene {
  std::string name;
  NameIndex stimuli;
  std::vector<Comparison> comparisons;
  /// The stimulus that is the scene's reference, or -1.
  int reference = -1;
  /// What is known of each stimulus apart from its score. The list may be empty.
  std::vector<ScoredStimulus> known;

  ConditionLabel label() const { return read_label(name); }
  ConditionLabel label(int stimulus) const {
    return known.empty() ? read_label(stimuli[stimulus]) : known[stimulus].label();
  }
  SceneChoices choices() const { return {stimuli.size(), comparisons}; }
};

struct Comparisons {
  /// The observers, of whom there are none where the data do not say who chose.
  NameIndex observers;
  std::vector<ComparedScene> scenes;
  /// `a` was on the left or came first, so a leaning to one side can be seen.
  bool knows_sides = false;
};

}  // namespace limen
