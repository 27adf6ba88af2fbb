#pragma once

#include <optional>

#include "tests/support/programs.h"

namespace limen::test {

/// Sway with no monitor. A timer paces its frames, at about 62 Hz.
class Sway final : public DisplayServer {
 public:
  /// Each of `outputs` is what follows "output HEADLESS-n" in sway's configuration.
  explicit Sway(const Strings& outputs = {"mode --custom 800x600@60Hz"});

  Strings environment() const override;
  CodeImage screenshot() const override;
  /// Takes only "key" and the names of keys.
  void xdotool(const std::string& arguments) const override;
  void swaymsg(const std::string& command) const;
  /// Starts Xwayland on it, and returns the entry for the environment that names that.
  std::string start_xwayland();

 private:
  Folder folder_;
  std::optional<Channel> compositor_;
  /// A seat that loses its last keyboard takes the focus from the window, so this one stays.
  std::optional<Channel> keyboard_;
  std::optional<Channel> xwayland_;
};

/// Weston in a window that fills an Xvfb of 800x600. Unlike sway without a monitor, it gives presentation times.
class Weston final : public DisplayServer {
 public:
  Weston();

  Strings environment() const override;
  CodeImage screenshot() const override { return host_.screenshot(); }
  void xdotool(const std::string& arguments) const override { host_.xdotool(arguments); }

 private:
  Folder folder_;
  Xvfb host_;
  std::optional<Channel> compositor_;
};

/// Xorg with its dummy driver, whose outputs are DUMMY0, DUMMY1 and so on. Each X screen starts with one of 800x600.
class DummyXorg final : public DisplayServer {
 public:
  explicit DummyXorg(int screens = 1);

  Strings environment() const override { return {"DISPLAY=" + display_}; }
  Strings environment_of_screen(int screen) const { return {fmt::format("DISPLAY={}.{}", display_, screen)}; }
  CodeImage screenshot() const override { return screenshot_of_screen(0); }
  CodeImage screenshot_of_screen(int screen) const;
  void xrandr(const std::string& arguments) const;

 private:
  Folder folder_;
  std::optional<Channel> server_;
  std::string display_;
};

}  // namespace limen::test
