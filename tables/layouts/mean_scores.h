#pragma once

#include "tables/layouts/score_set.h"
#include "tables/roles.h"

namespace limen {

/// Reads a table with a row for each stimulus, its mean score, and if possible the spread of its votes. `observers` may
/// be missing. `roles` are metric_roles().
ScoreSet read_mean_scores(const Table& table, ColumnRoles& roles, std::size_t names, double observers,
                          TableAccount& account);

}  // namespace limen
