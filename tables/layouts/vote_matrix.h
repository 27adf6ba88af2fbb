#pragma once

#include "tables/layouts/vote_layout.h"

namespace limen {

/// Sorts the columns of a wide table that have no role yet into names, votes, summaries and descriptions. Unless the
/// user has `stated_layout`, it refuses what looks like a long table with unknown headings.
void sort_matrix_columns(const Table& table, ColumnRoles& roles, bool stated_layout, VoteLayout& layout,
                         TableAccount& account);

/// Whether a name is that of a mean, a spread or a count.
bool is_summary_name(std::string_view name);

}  // namespace limen
