#pragma once

#include "tables/layouts/stray_votes.h"
#include "tables/roles.h"

namespace limen {

struct VoteTableOptions {
  TableOptions table;
  /// "long", "wide", "transposed", or empty to tell from the table.
  std::string layout;
  VoteScale scale;
};

struct VoteGroup {
  /// The values of the --by columns.
  Json tags;
  Votes votes;
};

/// The headings that read_votes() knows.
std::vector<std::string> vote_headings();

/// Reads a long table (a row for each vote), a wide one (a row for each stimulus and a column for each observer), its
/// transpose, or a bare matrix. How it was read is told in `account`.
std::vector<VoteGroup> read_votes(const Table& whole, const VoteTableOptions& options, TableAccount& account);

}  // namespace limen
