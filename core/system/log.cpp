#include "core/system/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <atomic>
#include <cstdio>

#include "core/system/platform.h"
#include "core/text.h"

namespace limen {
namespace {

std::atomic<bool> status_is_up = false;

spdlog::logger& logger() {
  show_status("");
  static spdlog::logger instance = [] {
    spdlog::logger made("limen", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%v");
    return made;
  }();
  return instance;
}

}  // namespace

void log_info(std::string_view message) { logger().info("{}", printable(message)); }
void log_warning(std::string_view message) { logger().warn("warning: {}", printable(message)); }
void log_error(std::string_view message) { logger().error("{}", printable(message)); }

void log_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) log_warning(warning);
}

void log_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) log_info("note: " + note);
}

void show_status(std::string_view line) {
  if (line.empty() ? !status_is_up.exchange(false) : !standard_error_is_terminal()) return;
  status_is_up = !line.empty();
  // Line wrapping is off while the status is written, so that a narrow terminal cuts the line and does not scroll.
  std::fputs(fmt::format("\r\x1b[K\x1b[?7l{}\x1b[?7h", replace_all(printable(line), "\n", " ")).c_str(), stderr);
}

void log_progress(std::string_view label, int done, int total) {
  const bool terminal = standard_error_is_terminal();
  const long marks = terminal ? 100 : 10;
  if (done * marks / total == (done - 1) * marks / total) return;
  constexpr long kWidth = 30;
  const std::string filled(done * kWidth / total, '#');
  fmt::print(stderr, "{} [{:<{}}] {}/{}{}", label, filled, kWidth, done, total, terminal && done < total ? '\r' : '\n');
}

}  // namespace limen
