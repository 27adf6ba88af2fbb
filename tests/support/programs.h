#pragma once

#include "core/image.h"
#include "core/platform.h"
#include "tests/support/support.h"

namespace limen::test {

inline constexpr const char* kPython = "/usr/bin/python3";

struct Finished {
  int status;
  std::string out;
  std::string err;

  Json document() const { return json(out); }
};

/// A program in the background, with no display unless `environment` gives one.
class Process {
 public:
  explicit Process(const Strings& command, Strings environment = {});

  void signal(int number) const;
  bool running() const;
  /// Makes the disk seem full beyond this size.
  void limit_file_size(std::size_t bytes) const;
  void type(std::string_view text) { channel_.write(text); }
  std::string errors_so_far() const;
  Finished wait();

 private:
  Folder folder_;
  Channel channel_;
};

Strings limen_command(Strings arguments);
Finished run_limen(const Strings& arguments, const Strings& environment = {});
/// Runs with --json, and throws unless it succeeds.
Json limen_json(Strings arguments, const Strings& environment = {});
/// Throws unless it succeeds. Returns its standard output and error.
std::string run_tool(const Strings& command, const Strings& environment = {});
/// `arguments` are split at spaces. Returns `output`.
std::string ffmpeg(const std::string& arguments, const std::string& output);

/// Throws if `ready` has not come true within a minute.
void wait_until(const std::function<bool()>& ready, const std::string& what);

/// An X server of the test's own.
class Xvfb {
 public:
  explicit Xvfb(Size size = {800, 600}, int depth = 24);

  Strings environment() const { return {"DISPLAY=" + display_}; }
  /// An XWD file that always holds the screen.
  std::string framebuffer() const { return folder_ / "Xvfb_screen0"; }
  /// At a depth of 24.
  CodeImage screenshot() const;
  /// Split at spaces.
  void xdotool(const std::string& arguments) const;
  /// Asks the focused window to close, as a window manager would.
  void close_window() const;
  void kill() const;

 private:
  Folder folder_;
  Channel server_;
  std::string display_;
};

/// tests/support/photometer.py on a pseudo-terminal.
class SerialEmulator {
 public:
  explicit SerialEmulator(const Strings& arguments);
  const std::string& port() const { return port_; }

 private:
  Channel process_;
  std::string port_;
};

/// Writes a program named spotread that runs the same emulator, and returns its path.
std::string spotread_emulator(const Folder& folder, const std::string& arguments);

}  // namespace limen::test
