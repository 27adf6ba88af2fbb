#pragma once

#include "core/settings.h"
#include "core/tables/table_options.h"

namespace limen {

/// --columns, --by, --where, --missing, --header and --sheet. `roles` lists the command's roles, for the help.
Parameters table_options(const std::string& roles);
TableOptions table_options_from(const Settings& options);

}  // namespace limen
