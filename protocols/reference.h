#pragma once

#include "core/parameter.h"

namespace limen {

/// A Markdown table of parameters.
std::string parameter_table(const Parameters& parameters);
/// A heading, a line of help and a table for each kind. Parameters that an earlier kind already has are only named.
std::string kind_tables(const std::vector<Kind>& kinds);

/// The protocol reference, in Markdown, made from the parameters' declarations.
std::string protocol_reference();

}  // namespace limen
