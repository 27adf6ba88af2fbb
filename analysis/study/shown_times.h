#pragma once

#include "analysis/study/study.h"
#include "reports/result_table.h"

namespace limen {

/// Each different value that a key of a task or a rating method came to in the study's runs. A time that is shown in
/// whole refreshes is rounded as it was there; any other value is returned as it is.
std::vector<Json> values_as_shown(const Study& study, std::string_view key, const Json& asked);

/// How long the stimuli were on the screen, by the times of their flips. Empty for journals that have none.
ResultTable duration_table(const Study& study);

/// Sentences for the methods on where times came from, and on waits for clips. Empty likewise.
std::string clock_sentences(const Study& study);

}  // namespace limen
