#pragma once

#include <memory>
#include <optional>

#include "engine/screen.h"

namespace limen {

enum class Key { kOther, kSpace, kEnter, kEscape, kLeft, kRight, kUp, kDown, kTab, kA, kB, kN, kQ, kY, kDigit };

struct Event {
  enum class Type { kKey, kClick, kDrag, kAxis, kFocusLost, kClose };

  Type type = Type::kKey;
  Key key = Key::kOther;
  /// 1 to 5, for Key::kDigit.
  int digit = 0;
  /// The key is being held down. Such an event may move a slider, and never answers.
  bool held = false;
  /// The pointer, in real pixels.
  int x = 0;
  int y = 0;
  /// A joystick's axis, and its place from -1 to 1.
  int axis = 0;
  double value = 0;

  bool pressed(Key which) const { return type == Type::kKey && key == which && !held; }
  bool chose_a() const { return pressed(Key::kLeft) || pressed(Key::kA); }
  bool chose_b() const { return pressed(Key::kRight) || pressed(Key::kB); }
};

/// The keyboard, the mouse, a joystick and the window itself.
class Input {
 public:
  explicit Input(const Screen& screen) : screen_(screen) {}

  /// The next event that matters, without waiting.
  std::optional<Event> poll();
  /// Forgets the presses and clicks so far. Esc, a lost focus and a closed window are kept.
  void drop_presses();
  /// Starts listening to joysticks, now and as they are plugged in.
  void listen_to_joysticks();

 private:
  const Screen& screen_;
};

/// Grades come from the top row by position, so that they work unshifted on AZERTY, and from the keypad whatever
/// NumLock says. Letters go by the layout, or by position where the layout is not Latin.
Event key_event(int sdl_scancode, int sdl_keycode, bool held);

/// A pointer position in the desktop's points, as an event in real pixels.
Event pointer_event(Event::Type type, int x_points, int y_points, double pixel_ratio);

}  // namespace limen
