#pragma once

#include "core/settings.h"
#include "tables/layouts/vote_table.h"

namespace limen {

/// The items of every use of an option, split at the commas that are not in brackets.
std::vector<std::string> items_given(const Settings& options, std::string_view name);

/// --columns, --by, --where, --missing, --header and --sheet. `roles` lists the command's roles, for the help.
Parameters table_options(const std::string& roles);
TableOptions table_options_from(const Settings& options);

/// --scale, --layout and --differences, for a command that has the table's options too.
Parameters vote_reading_options();
VoteTableOptions vote_reading_from(const Settings& options);

}  // namespace limen
