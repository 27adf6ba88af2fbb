#include "tests/support/desktops.h"

#include <unistd.h>

#include <filesystem>
#include <sstream>

namespace limen::test {
namespace {

Strings wayland_environment(const Folder& folder) {
  return {"XDG_RUNTIME_DIR=" + folder.path(), "WAYLAND_DISPLAY=wayland-1"};
}

CodeImage from_ppm(const std::string& file) {
  std::istringstream header(file.substr(2, 32));
  Size size;
  header >> size.width >> size.height;
  CodeImage codes(size, 3);
  const auto samples = codes.samples();
  const char* bytes = file.data() + file.size() - samples.size();
  for (std::size_t i = 0; i < samples.size(); ++i) samples[i] = static_cast<unsigned char>(bytes[i]);
  return codes;
}

std::string await_display_number(Channel& server) {
  return ":" + await_line(server, [](const std::string& line) { return parse_number(line).has_value(); });
}

}  // namespace

Sway::Sway(const Strings& outputs) {
  skip_without("sway");
  std::string configuration = "xwayland disable\nswaybg_command -\ndefault_border none\nexec echo ready\n";
  for (int i = 0; i < count_of(outputs); ++i)
    configuration += fmt::format("output HEADLESS-{} {}\n", i + 1, outputs[i]);
  Strings command{"sway", "--config", folder_.put("config", configuration)};
  if (::geteuid() == 0) {  // Sway refuses to run as root.
    run_tool({"chown", "-R", "nobody", folder_.path()});
    command = joined(words("setpriv --reuid nobody --regid nogroup --clear-groups"), command);
  }
  compositor_ = spawn_or_skip(command, {"XDG_RUNTIME_DIR=" + folder_.path(), "SWAYSOCK=" + folder_ / "ipc",
                                        "WLR_BACKENDS=headless", "WLR_RENDERER=pixman", "WLR_LIBINPUT_NO_DEVICES=1",
                                        fmt::format("WLR_HEADLESS_OUTPUTS={}", outputs.size())});
  await_line(*compositor_, [](const std::string& line) { return line == "ready"; });
  keyboard_ = spawn_or_skip(words("wtype -s 900000 -k F1"), environment());
  wait_until(
      [&] {
        return contains(run_tool({"swaymsg", "-s", folder_ / "ipc", "-t", "get_inputs"}), "keyboard");
      },
      "sway's keyboard");
}

Strings Sway::environment() const { return wayland_environment(folder_); }

CodeImage Sway::screenshot() const {
  run_tool({"grim", "-t", "ppm", folder_ / "screen.ppm"}, environment());
  return from_ppm(contents(folder_ / "screen.ppm"));
}

void Sway::xdotool(const std::string& arguments) const {
  if (!arguments.starts_with("key ")) fail("wtype can only press keys.");
  run_tool(words("wtype" + replace_all(arguments.substr(3), " ", " -k ")), environment());
}

void Sway::swaymsg(const std::string& command) const { run_tool({"swaymsg", "-s", folder_ / "ipc", command}); }

std::string Sway::start_xwayland() {
  xwayland_ = spawn_or_skip(words("Xwayland -displayfd 1 -noreset -nolisten tcp -shm"), environment());
  return "DISPLAY=" + await_display_number(*xwayland_);
}

Weston::Weston()
    : compositor_(spawn_or_skip(
          words("weston --backend=x11-backend.so --shell=kiosk-shell.so --use-pixman --no-config --width=800 "
                "--height=600 --socket=wayland-1 --log=" +
                folder_ / "log"),
          joined(host_.environment(), {"XDG_RUNTIME_DIR=" + folder_.path()}))) {
  wait_until([&] { return std::filesystem::exists(folder_ / "wayland-1"); }, "weston");
  host_.xdotool("mousemove 400 300");  // With no window manager, keys go to the window under the pointer.
}

Strings Weston::environment() const { return wayland_environment(folder_); }

DummyXorg::DummyXorg(int screens) {
  std::string configuration;
  std::string layout;
  for (int screen = 0; screen < screens; ++screen) {
    configuration += fmt::format(R"(
Section "Device"
  Identifier "device{0}"
  Driver "dummy"
  VideoRam 65536
EndSection
Section "Screen"
  Identifier "screen{0}"
  Device "device{0}"
  DefaultDepth 24
  SubSection "Display"
    Depth 24
    Modes "800x600"
  EndSubSection
EndSection)",
                                 screen);
    layout += fmt::format("  Screen {0} \"screen{0}\" {1} 0\n", screen, 800 * screen);
  }
  configuration += fmt::format(R"(
Section "ServerLayout"
  Identifier "layout"
{}  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
)",
                               layout);
  // The wrapper on the PATH takes a configuration only from root.
  server_ = spawn_or_skip({"/usr/lib/xorg/Xorg", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-novtswitch",
                           "-sharevts", "-config", folder_.put("xorg.conf", configuration), "-configdir",
                           folder_.path(), "-logfile", folder_ / "log"});
  display_ = await_display_number(*server_);
}

CodeImage DummyXorg::screenshot_of_screen(int screen) const {
  run_tool(words("import -silent -window root -depth 8 -type TrueColor " + folder_ / "screen.ppm"),
           environment_of_screen(screen));
  return from_ppm(contents(folder_ / "screen.ppm"));
}

void DummyXorg::xrandr(const std::string& arguments) const {
  run_tool(words("xrandr " + arguments), environment());
  run_tool({"xrandr"}, environment());  // An output counts as connected once it has a mode and has been probed.
}

}  // namespace limen::test
