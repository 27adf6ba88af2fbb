#pragma once

#include "journal/records.h"
#include "tests/support/programs.h"

namespace limen::test {

/// The real program at a window, with an observer played by xdotool.
class LiveRun {
 public:
  /// Starts `limen run` with seed 1, and waits for its first page. `environment` replaces the server's.
  LiveRun(const DisplayServer& server, const std::string& protocol_path, const Strings& more = {"--display", "nominal"},
          const Strings& environment = {});
  /// Resumes another's journal.
  LiveRun(const DisplayServer& server, const LiveRun& earlier);

  Process& process() { return process_; }
  const std::string& path() const { return path_; }
  Journal journal() const;
  /// How often this text stands in the journal.
  int mentions(std::string_view text) const;

  /// Repeats an xdotool command until the journal holds `trials` trials, or the program ends.
  void answer_until(int trials, const std::string& command);
  /// Waits until the photodiode's square says that a stimulus is up, or is not.
  void await_stimulus(bool up) const;

 private:
  void await_journal();

  const DisplayServer& server_;
  Process process_;
  std::string path_;
};

}  // namespace limen::test
