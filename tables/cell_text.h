#pragma once

#include <optional>
#include <string>
#include <string_view>

// What the text of one cell or heading means.
namespace limen {

/// Lower case, with underscores for spaces and hyphens, and without a unit in brackets.
std::string canonical_name(std::string_view heading);
/// The letters and digits of canonical_name(): "subjectid" for "Subject ID", "subject_id" and "subjectID".
std::string squeezed_name(std::string_view heading);
/// A squeezed name without its digits: "user" for "user12".
std::string name_stem(std::string_view heading);
/// What a heading has in brackets; empty when it has none.
std::string_view bracketed_unit(std::string_view heading);

/// Empty, NA, N/A, #N/A, NaN or null.
bool is_missing_cell(std::string_view cell);
/// Also the marks that are missing only where a number belongs: None, --, - and a full stop.
bool is_missing_number(std::string_view cell);
/// With either decimal mark, and a hyphen or a typographic minus.
std::optional<double> loose_number(std::string_view cell);

}  // namespace limen
