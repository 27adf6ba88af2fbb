#pragma once

#include "tests/support/programs.h"

namespace limen::test {

/// Runs a command on a table that is saved for it. `options` are split at spaces.
Finished run_on_table(const std::string& command, std::string_view table, const std::string& options = "");

/// The numbers in one column of a result's rows, rounded to three decimals.
std::vector<double> rounded_column(const Json& rows, std::string_view column);

/// An object for each row, by heading.
Json rows_in(const std::string& path);

/// Runs Python in a folder with `book`, a new openpyxl workbook, and `sheet`, its first sheet. Then saves it as `name`.
std::string workbook(const Folder& folder, const std::string& name, const std::string& code);

}  // namespace limen::test
