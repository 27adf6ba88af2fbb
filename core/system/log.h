#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace limen {

// These functions write messages for the person at the terminal, all to standard error.
void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);
void log_warnings(const std::vector<std::string>& warnings);
void log_notes(const std::vector<std::string>& notes);

/// Shows a status line at the bottom of the terminal, in place of the previous status. Any message clears the line, and
/// so does empty text. Nothing is shown if standard error is not a terminal.
void show_status(std::string_view line);
/// Redraws a progress bar when standard error is a terminal, and otherwise prints a line at every tenth.
void log_progress(std::string_view label, int done, int total);

}  // namespace limen
