#include "tests/support/live_run.h"

#include "core/system/clock.h"
#include "journal/reader.h"

namespace limen::test {
namespace {

Strings run_command_line(const std::string& protocol_path, const Strings& more) {
  Strings command = limen_command({"run", protocol_path, "--observer", "P01", "--seed", "1", "--allow-unsynced"});
  command.insert(command.end(), more.begin(), more.end());
  return command;
}

}  // namespace

LiveRun::LiveRun(const DisplayServer& server, const std::string& protocol_path, const Strings& more,
                 const Strings& environment)
    : server_(server),
      process_(run_command_line(protocol_path, more), environment.empty() ? server.environment() : environment) {
  await_journal();
}

LiveRun::LiveRun(const DisplayServer& server, const LiveRun& earlier)
    : server_(server), process_(limen_command({"resume", earlier.path(), "--allow-unsynced"}), server.environment()) {
  await_journal();
}

void LiveRun::await_journal() {
  wait_until([&] { return contains(process_.errors_so_far(), "Journal: ") || !process_.running(); },
             "the run to start");
  for (const std::string& line : split(process_.errors_so_far(), '\n')) {
    if (line.starts_with("Journal: ")) path_ = line.substr(9);
  }
  if (path_.empty()) fail("the run did not start: {}", process_.errors_so_far());
}

Journal LiveRun::journal() const { return read_journal(path_); }

int LiveRun::mentions(std::string_view text) const {
  const std::string bytes = contents(path_);
  return static_cast<int>((bytes.size() - replace_all(bytes, text, "").size()) / text.size());
}

void LiveRun::answer_until(int trials, const std::string& command) {
  wait_until(
      [&] {
        if (mentions("\"record\":\"trial\"") >= trials || !process_.running()) return true;
        server_.xdotool(command);
        sleep_for_s(0.03);
        return false;
      },
      "the trials to be answered");
}

void LiveRun::await_stimulus(bool up) const {
  wait_until([&] { return server_.screenshot().at(2, 2) == (up ? 255 : 0); }, "the photodiode's square");
}

}  // namespace limen::test
