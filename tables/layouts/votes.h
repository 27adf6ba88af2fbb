#pragma once

#include "core/json.h"
#include "core/name_index.h"
#include "statistics/ratings/cast_vote.h"

namespace limen {

struct Votes {
  NameIndex observers;
  NameIndex stimuli;
  /// For each stimulus, its source (or empty) and whether it is that source's reference.
  std::vector<std::string> sources;
  std::vector<bool> references;
  /// For each stimulus, the table's own columns about it, by heading. Empty when there are none.
  std::vector<Json> descriptions;
  /// An observer may have several for one stimulus, or none.
  std::vector<CastVote> votes;

  /// The stimulus's number. Its source and its standing are taken when it is new.
  int add_stimulus(std::string_view name, std::string_view source = {}, bool is_reference = false) {
    const int number = stimuli.add(name);
    if (number == static_cast<int>(sources.size())) {
      sources.emplace_back(source);
      references.push_back(is_reference);
    }
    return number;
  }
};

}  // namespace limen
