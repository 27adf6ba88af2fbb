#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace limen {

// Messages for the person at the terminal. All go to standard error.
void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);
void log_warnings(const std::vector<std::string>& warnings);
void log_notes(const std::vector<std::string>& notes);

/// Keeps one line at the foot of the terminal, in place of the last. Any message clears it, and so does empty text.
/// Where standard error is not a terminal, it does nothing.
void show_status(std::string_view line);
/// Redraws a progress bar when standard error is a terminal, and otherwise prints a line at every tenth.
void log_progress(std::string_view label, int done, int total);

}  // namespace limen
