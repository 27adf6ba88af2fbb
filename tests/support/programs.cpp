#include "tests/support/programs.h"

#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "core/system/clock.h"
#include "stimuli/media/decoder.h"

namespace limen::test {
namespace {

Strings without_display(Strings environment) {
  for (const std::string name : {"DISPLAY=", "WAYLAND_DISPLAY="}) {
    if (std::ranges::none_of(environment, [&](const std::string& entry) { return entry.starts_with(name); }))
      environment.push_back(name == "DISPLAY=" ? name : name + "none");
  }
  return environment;
}

[[noreturn]] void skip_test(const std::string& reason) {
  [&] { GTEST_SKIP() << reason; }();
  // GoogleTest takes this exception to mean that the test's result has been reported.
  throw testing::AssertionException({testing::TestPartResult::kSkip, __FILE__, __LINE__, reason.c_str()});
}

}  // namespace

void skip_without(const std::string& program) {
  if (Process({"sh", "-c", R"(command -v "$0")", program}).wait().status == 0) return;
  const std::string reason = program + " is not installed.";
  if (std::getenv("LIMEN_REQUIRE_TOOLS") != nullptr) fail("{}", reason);
  skip_test(reason);
}

void skip_unless_rounding_is_debians() {
  if (built_in_conda_environment()) skip_test("The stored values were rounded by Debian's FFTW and GSL.");
}

Channel spawn_or_skip(const Strings& command, const Strings& environment) {
  skip_without(command[0]);
  return Channel::spawn(command, environment);
}

Strings joined(Strings first, const Strings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string await_line(Channel& child, const std::function<bool(const std::string&)>& wanted) {
  std::string said;
  while (const std::optional<std::string> more = child.read(1)) {
    said += *more;
    for (const std::string& line : split(said.substr(0, said.rfind('\n') + 1), '\n')) {
      if (wanted(line)) return line;
    }
  }
  fail("a helper program ended early: {}", said);
}

Process::Process(const Strings& command, Strings environment)
    : channel_(Channel::spawn(joined({"sh", "-c", R"(exec "$@" 2>"$0")", folder_.put("errors", "")}, command),
                              without_display(std::move(environment)))) {}

void Process::signal(int number) const { ::kill(channel_.process_id(), number); }

void Process::limit_file_size(std::size_t bytes) const {
  const rlimit limit{bytes, RLIM_INFINITY};
  ::prlimit(channel_.process_id(), RLIMIT_FSIZE, &limit, nullptr);
}

bool Process::running() const {
  siginfo_t info{};
  return ::waitid(P_PID, channel_.process_id(), &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid == 0;
}

std::string Process::errors_so_far() const { return contents(folder_ / "errors"); }

Finished Process::wait() {
  std::string out;
  const int status = channel_.finish(out);
  return {status, out, errors_so_far()};
}

Strings limen_command(Strings arguments) {
  arguments.insert(arguments.begin(), build_path("limen"));
  return arguments;
}

Finished run_limen(const Strings& arguments, const Strings& environment) {
  return Process(limen_command(arguments), environment).wait();
}

Json limen_json(Strings arguments, const Strings& environment) {
  arguments.emplace_back("--json");
  const Finished run = run_limen(arguments, environment);
  if (run.status != 0) fail("limen {} gave status {}: {}", join(arguments, " "), run.status, run.err);
  return run.document();
}

std::string run_tool(const Strings& command, const Strings& environment) {
  std::string said;
  if (const int status = spawn_or_skip(command, without_display(environment)).finish(said); status != 0)
    fail("{} gave status {}: {}", join(command, " "), status, said);
  return said;
}

std::string ffmpeg(const std::string& arguments, const std::string& output) {
  run_tool(joined(words("ffmpeg -nostdin -y -v error " + arguments), {output}));
  return output;
}

CodeImage read_png(const std::string& path) {
  const VideoFrame frame = open_media_file(path, {})->first_frame();
  CodeImage codes(frame.size(), 3);
  for (int i = 0; i < count_of(codes.samples()); ++i)
    codes.samples()[i] = frame.code(i % 3, i / 3 % codes.width(), i / 3 / codes.width());
  return codes;
}

void wait_until(const std::function<bool()>& ready, const std::string& what) {
  for (const double end_s = steady_now_s() + 60; !ready(); sleep_for_s(0.01)) {
    if (steady_now_s() > end_s) fail("gave up waiting for {}", what);
  }
}

Xvfb::Xvfb(Size size, int depth)
    : server_(spawn_or_skip({"Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-fbdir", folder_.path(),
                             "-screen", "0", fmt::format("{}x{}x{}", size.width, size.height, depth)})),
      display_(":" + await_line(server_, [](const std::string& line) { return parse_number(line).has_value(); })) {}

CodeImage Xvfb::screenshot() const {
  const std::string file = contents(framebuffer());
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(file[at]); };
  const auto field = [&](int i) { return byte(4 * i + 1) << 16 | byte(4 * i + 2) << 8 | byte(4 * i + 3); };
  const int start = field(0) + 12 * field(19);  // After the header and the colour map.
  CodeImage codes({field(4), field(5)}, 3);
  const auto samples = codes.samples();
  const char* pixels = file.data() + start;
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = static_cast<unsigned char>(pixels[i / 3 * 4 + 2 - i % 3]);
  return codes;
}

void DisplayServer::xdotool(const std::string& arguments) const {
  run_tool(words("xdotool " + arguments), environment());
}

void Xvfb::close_window() const {
  run_tool({kPython, "-c", R"(
from Xlib import display, protocol
server = display.Display()
window = server.get_input_focus().focus
window.send_event(protocol.event.ClientMessage(window=window, client_type=server.intern_atom('WM_PROTOCOLS'),
                                               data=(32, [server.intern_atom('WM_DELETE_WINDOW'), 0, 0, 0, 0])))
server.sync())"},
           environment());
}

void Xvfb::kill() const { ::kill(server_.process_id(), SIGTERM); }

SerialEmulator::SerialEmulator(const Strings& arguments)
    : process_(Channel::spawn(joined({kPython, source_path("tests/support/photometer.py")}, arguments))),
      port_(await_line(process_, [](const std::string& line) { return line.starts_with("/dev/"); })) {}

std::string spotread_emulator(const Folder& folder, const std::string& arguments) {
  std::string path = folder.put("bin/spotread", fmt::format("#!/bin/sh\nexec {} '{}' spotread {} \"$@\"\n", kPython,
                                                            source_path("tests/support/photometer.py"), arguments));
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  return path;
}

}  // namespace limen::test
