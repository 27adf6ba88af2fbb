#pragma once

#include <optional>
#include <string>
#include <string_view>

// These functions interpret the text of one cell or heading.
namespace limen {

/// The heading in lower case, with underscores for spaces and hyphens, and without a unit in brackets.
std::string canonical_name(std::string_view heading);
/// The letters and digits of canonical_name(): "subjectid" for "Subject ID", "subject_id" and "subjectID".
std::string squeezed_name(std::string_view heading);
/// The squeezed_name() without its digits: "user" for "user12".
std::string name_stem(std::string_view heading);
/// The text that a heading has in brackets, or empty text if the heading has no brackets.
std::string_view bracketed_unit(std::string_view heading);

/// Whether the cell is empty, NA, N/A, #N/A, NaN or null.
bool is_missing_cell(std::string_view cell);
/// Whether is_missing_cell() holds, or the cell has a mark that means "missing" only where a number is expected: None,
/// <NA>, --, - or a full stop.
bool is_missing_number(std::string_view cell);
/// Parses a number that has a decimal point or a decimal comma, and a hyphen or a typographic minus as its sign.
std::optional<double> loose_number(std::string_view cell);

}  // namespace limen
