#pragma once

#include "tables/roles.h"

namespace limen {

/// What each column of a table of votes is.
struct VoteLayout {
  enum class Rows { kVotes, kStimuli, kObservers };

  /// What one row is: a long table, a wide one, or a wide one transposed.
  Rows rows = Rows::kVotes;
  /// The columns that together name the stimulus, and the observer. With none, rows are numbered.
  std::vector<std::size_t> stimulus;
  std::vector<std::size_t> observer;
  std::vector<std::size_t> scores;
  Column source;
  Column reference;
  /// VQEG's hypothetical reference circuit: the processing that made the stimulus.
  Column hrc;
  Column dummy;
  /// The table's own columns about each stimulus.
  std::vector<std::size_t> descriptions;
};

const std::vector<ColumnRole>& vote_roles();

/// `layout` is "long", "wide", "transposed", or empty to tell from the table. Refuses where a column's role is in
/// doubt.
VoteLayout find_vote_layout(const Table& table, ColumnRoles& roles, const std::string& layout, TableAccount& account);

}  // namespace limen
