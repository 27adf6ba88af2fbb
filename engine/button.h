#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace limen {

/// A key, a mouse button or a joystick button. Nothing here needs a window.
class Button {
 public:
  /// No button, which nothing presses.
  Button() = default;
  /// Top-row digits go by position, so that they work unshifted on AZERTY, and keypad digits whatever NumLock says.
  /// Letters go by the layout, or by position where the layout is not Latin.
  static Button key(int sdl_scancode, int sdl_keycode);
  /// 1 is the left button, 2 the middle one and 3 the right one.
  static Button mouse(int number) { return {Device::kMouse, number}; }
  /// Counted from 1, on any joystick.
  static Button joystick(int number) { return {Device::kJoystick, number}; }

  bool is_mouse() const { return device_ == Device::kMouse; }
  bool is_joystick() const { return device_ == Device::kJoystick; }
  /// SDL's keycode, or the button's number.
  int code() const { return code_; }
  bool operator==(const Button&) const = default;

 private:
  enum class Device { kKeyboard, kMouse, kJoystick };

  Button(Device device, int code) : device_(device), code_(code) {}

  Device device_ = Device::kKeyboard;
  int code_ = 0;
};

/// SDL's name of a key ("1", "Keypad 1", "Left", "F", "Space"), "Mouse left", "Mouse middle", "Mouse right",
/// "Mouse N" or "Joystick N", in any case. "button" may stand before N.
std::optional<Button> button_named(std::string_view name);
/// One name for each key and for the usual buttons.
std::vector<std::string> button_names();

}  // namespace limen
