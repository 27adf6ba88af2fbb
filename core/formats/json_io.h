#pragma once

#include <string>
#include <string_view>

#include "core/formats/text_decoding.h"
#include "core/json.h"

namespace limen {

/// Parses UTF-8 JSON, with comments allowed. Errors name `file`, the line (counted from `first_line`) and the column.
Json parse_json(std::string_view text, const std::string& file, int first_line = 1);

/// Reads a JSON file in any encoding that decode_text() takes.
Json read_json_file(const std::string& path);

/// Parses a document that a person typed. Refuses a string in which a backslash has made a control character, as in
/// "images\new.png".
Json parse_typed_json(std::string_view text, const std::string& file);

}  // namespace limen
