#pragma once

#include "analysis/ratings/vote_table.h"
#include "core/settings.h"

namespace limen {

/// --columns, --by, --where, --missing, --header and --sheet. `roles` lists the command's roles, for the help.
Parameters table_options(const std::string& roles);
TableOptions table_options_from(const Settings& options);

/// --scale, --layout and --differences, for a command that has the table's options too.
Parameters vote_reading_options();
VoteTableOptions vote_reading_from(const Settings& options);

}  // namespace limen
