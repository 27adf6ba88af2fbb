#pragma once

#include "core/name_index.h"
#include "core/tables/table.h"

namespace limen {

struct CastVote {
  int observer;
  int stimulus;
  double score;
};

struct Votes {
  NameIndex observers;
  NameIndex stimuli;
  /// For each stimulus, its source (or empty) and whether it is that source's reference.
  std::vector<std::string> sources;
  std::vector<bool> references;
  /// An observer may have several for one stimulus, or none.
  std::vector<CastVote> votes;

  /// The stimulus's number. Its source and its standing are taken when it is new.
  int add_stimulus(std::string_view name, std::string_view source = {}, bool is_reference = false);
};

/// The headings that read_votes() knows.
std::vector<std::string> vote_headings();

/// Reads a long table (`observer,stimulus,score`, with optional `source` and `reference`), a wide one (a row for each
/// stimulus and a column for each observer), or a bare matrix of the same shape. Which it was is told in `notes`.
Votes read_votes(Table table, std::vector<std::string>& notes);

}  // namespace limen
