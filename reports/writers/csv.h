#pragma once

#include "reports/writers/flat_table.h"

namespace limen {

/// The text is empty for a table without rows.
std::string table_csv(const FlatTable& table);

}  // namespace limen
