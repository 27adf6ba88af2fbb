#pragma once

#include "core/image.h"
#include "core/system/platform.h"
#include "tests/support/support.h"

namespace limen::test {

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

/// Ends the test as skipped if the program is not on PATH. With LIMEN_REQUIRE_TOOLS set, as in CI, it fails instead.
void skip_without(const std::string& program);
/// Ends the test as skipped in the conda-forge environment, whose libraries differ from Debian's in the last bit.
void skip_unless_rounding_is_debians();
/// Channel::spawn(), for a program that not every system has.
Channel spawn_or_skip(const Strings& command, const Strings& environment = {});

Strings joined(Strings first, const Strings& second);
Strings limen_command(Strings arguments);
Finished run_limen(const Strings& arguments, const Strings& environment = {});
/// Runs with --json, and throws unless it succeeds.
Json limen_json(Strings arguments, const Strings& environment = {});
/// Throws unless it succeeds. Returns its standard output and error.
std::string run_tool(const Strings& command, const Strings& environment = {});
/// `arguments` are split at spaces. Returns `output`.
std::string ffmpeg(const std::string& arguments, const std::string& output);
CodeImage read_png(const std::string& path);

/// Throws if `ready` has not come true within a minute.
void wait_until(const std::function<bool()>& ready, const std::string& what);

/// The first line of a child's output that `wanted` accepts.
std::string await_line(Channel& child, const std::function<bool(const std::string&)>& wanted);

/// An X server or a compositor of the test's own.
class DisplayServer {
 public:
  virtual ~DisplayServer() = default;

  virtual Strings environment() const = 0;
  /// Of the whole desktop, in real pixels.
  virtual CodeImage screenshot() const = 0;
  /// Plays the observer, in xdotool's words, which are split at spaces.
  virtual void xdotool(const std::string& arguments) const;
};

class Xvfb final : public DisplayServer {
 public:
  explicit Xvfb(Size size = {800, 600}, int depth = 24);

  Strings environment() const override { return {"DISPLAY=" + display_}; }
  /// An XWD file that always holds the screen.
  std::string framebuffer() const { return folder_ / "Xvfb_screen0"; }
  /// At a depth of 24.
  CodeImage screenshot() const override;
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
