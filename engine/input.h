#pragma once

#include <memory>
#include <optional>

#include "engine/button.h"
#include "engine/screen.h"

namespace limen {

enum class Key { kOther, kSpace, kEnter, kEscape, kLeft, kRight, kUp, kDown, kTab, kA, kB, kN, kQ, kR, kY, kDigit };

struct Event {
  /// A click is of the left mouse button. kButton is a press of any other button, on the mouse or on a joystick.
  enum class Type { kKey, kClick, kDrag, kAxis, kFocusLost, kClose, kButton, kJoystickLost, kWindowChanged };

  Type type = Type::kKey;
  Key key = Key::kOther;
  /// 0 to 9, for Key::kDigit.
  int digit = 0;
  /// The key is being held down. Such an event may move a slider, and never answers.
  bool held = false;
  /// The pointer, in real pixels.
  int x = 0;
  int y = 0;
  /// A joystick's axis, and its place from -1 to 1.
  int axis = 0;
  double value = 0;
  /// What was pressed, for kKey, kClick and kButton.
  Button button;
  /// When it happened, by the system's own timestamp if `has_own_time`; otherwise when it was read.
  double time_s = 0;
  bool has_own_time = false;

  /// As the journal names it.
  const char* clock_name() const { return has_own_time ? "event" : "poll"; }
  /// A fresh press, never an auto-repeat.
  bool presses(const Button& which) const { return repeats(which) && !held; }
  /// A press or an auto-repeat. Only keys repeat.
  bool repeats(const Button& which) const { return button == which && which != Button(); }
  bool pressed(Key which) const { return type == Type::kKey && key == which && !held; }
  bool clicked(Rect area) const { return type == Type::kClick && area.holds(x, y); }
  bool chose_a() const { return pressed(Key::kLeft) || pressed(Key::kA); }
  bool chose_b() const { return pressed(Key::kRight) || pressed(Key::kB); }
};

/// The keyboard, the mouse, a joystick and the window itself.
class Input {
 public:
  explicit Input(const Screen& screen) : screen_(screen) {}

  /// The next event that matters, without waiting.
  std::optional<Event> poll();
  /// Forgets the presses of keys and buttons so far. Esc, a lost focus, a lost joystick and a closed window are kept.
  void drop_presses();
  /// The pointer is never shown over `picture`, except where it is over `controls` too.
  void show_pointer(bool shown, Rect picture = {}, Rect controls = {});
  /// Starts listening to joysticks, now and as they are plugged in.
  void listen_to_joysticks();
  /// How many joysticks are plugged in and can be read. This starts listening to them.
  int joystick_count();

 private:
  std::optional<Event> translate(const SDL_Event& event);
  void update_pointer() const;

  const Screen& screen_;
  bool pointer_shown_ = false;
  Rect picture_;
  Rect controls_;
};

/// Grades come from the top row and from the keypad. Button::key() says how a layout is read.
Event key_event(int sdl_scancode, int sdl_keycode, bool held);

/// A pointer position in the desktop's points, as an event in real pixels.
Event pointer_event(Event::Type type, int x_points, int y_points, double pixel_ratio);

}  // namespace limen
