#include "engine/input.h"

#include <SDL.h>

#include "core/numbers.h"

namespace limen {
namespace {

Key key_of(int keycode) {
  switch (keycode) {
    case SDLK_SPACE:
      return Key::kSpace;
    case SDLK_RETURN:
    case SDLK_KP_ENTER:
      return Key::kEnter;
    case SDLK_ESCAPE:
      return Key::kEscape;
    case SDLK_LEFT:
      return Key::kLeft;
    case SDLK_RIGHT:
      return Key::kRight;
    case SDLK_UP:
      return Key::kUp;
    case SDLK_DOWN:
      return Key::kDown;
    case SDLK_TAB:
      return Key::kTab;
    case SDLK_a:
      return Key::kA;
    case SDLK_b:
      return Key::kB;
    case SDLK_n:
      return Key::kN;
    case SDLK_q:
      return Key::kQ;
    case SDLK_r:
      return Key::kR;
    case SDLK_y:
      return Key::kY;
    default:
      return Key::kOther;
  }
}

/// False if it cannot be read. One that is not unplugged is closed with the screen.
bool open_joystick(int device_index) {
  return SDL_JoystickFromInstanceID(SDL_JoystickGetDeviceInstanceID(device_index)) != nullptr ||
         SDL_JoystickOpen(device_index) != nullptr;
}

std::optional<Event> joystick_event(const SDL_Event& event) {
  switch (event.type) {
    case SDL_JOYBUTTONDOWN:
      return Event{.type = Event::Type::kButton, .button = Button::joystick(event.jbutton.button + 1)};
    case SDL_JOYAXISMOTION:
      // SDL centres the axes of a joystick that is unplugged, which is no movement of the observer's.
      if (SDL_JoystickGetAttached(SDL_JoystickFromInstanceID(event.jaxis.which)) == SDL_FALSE) return std::nullopt;
      return Event{
          .type = Event::Type::kAxis, .axis = event.jaxis.axis, .value = std::max(-1.0, event.jaxis.value / 32767.0)};
    case SDL_JOYDEVICEADDED:
      open_joystick(event.jdevice.which);
      return std::nullopt;
    case SDL_JOYDEVICEREMOVED:
      if (SDL_Joystick* joystick = SDL_JoystickFromInstanceID(event.jdevice.which)) {
        SDL_JoystickClose(joystick);
        return Event{.type = Event::Type::kJoystickLost};
      }
      return std::nullopt;
    default:
      return std::nullopt;
  }
}

}  // namespace

Event key_event(int sdl_scancode, int sdl_keycode, bool held) {
  const Button button = Button::key(sdl_scancode, sdl_keycode);
  if (button.code() == SDLK_0 || button.code() == SDLK_KP_0)
    return {.key = Key::kDigit, .held = held, .button = button};
  for (const int digit : {button.code() - SDLK_1 + 1, button.code() - SDLK_KP_1 + 1}) {
    if (digit >= 1 && digit <= 9) return {.key = Key::kDigit, .digit = digit, .held = held, .button = button};
  }
  return {.key = key_of(button.code()), .held = held, .button = button};
}

Event pointer_event(Event::Type type, int x_points, int y_points, double pixel_ratio) {
  return {.type = type, .x = nearest_int(x_points * pixel_ratio), .y = nearest_int(y_points * pixel_ratio)};
}

std::optional<Event> Input::translate(const SDL_Event& event) {
  const int scale = screen_.monitor().scale;
  switch (event.type) {
    case SDL_KEYDOWN:
      return key_event(event.key.keysym.scancode, event.key.keysym.sym, event.key.repeat != 0);
    case SDL_MOUSEBUTTONDOWN: {
      Event press = pointer_event(event.button.button == SDL_BUTTON_LEFT ? Event::Type::kClick : Event::Type::kButton,
                                  event.button.x, event.button.y, scale);
      press.button = Button::mouse(event.button.button);
      return press;
    }
    case SDL_MOUSEMOTION:
      update_pointer();
      if ((event.motion.state & SDL_BUTTON_LMASK) == 0) return std::nullopt;
      return pointer_event(Event::Type::kDrag, event.motion.x, event.motion.y, scale);
    case SDL_WINDOWEVENT:
      // Sway takes the focus and gives it back at once when a keyboard, such as a button box, is plugged in.
      if (event.window.event == SDL_WINDOWEVENT_FOCUS_LOST && SDL_GetKeyboardFocus() == nullptr)
        return Event{.type = Event::Type::kFocusLost};
      if (event.window.event != SDL_WINDOWEVENT_MOVED && event.window.event != SDL_WINDOWEVENT_SIZE_CHANGED)
        return std::nullopt;
      return Event{.type = Event::Type::kWindowChanged};
    case SDL_QUIT:
      return Event{.type = Event::Type::kClose};
    default:
      return joystick_event(event);
  }
}

std::optional<Event> Input::poll() {
  Desktop* desktop = screen_.desktop();
  // SDL_PollEvent() stops at the end of its previous batch; this sees everything that has arrived.
  SDL_PumpEvents();
  for (SDL_Event raw; SDL_PeepEvents(&raw, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0;) {
    const std::optional<std::uint32_t> time_ms = desktop != nullptr ? desktop->press_time_ms(raw) : std::nullopt;
    std::optional<Event> event = translate(raw);
    if (!event) continue;
    const double now_s = screen_.swap_chain().now_s();
    const std::optional<double> own_s = time_ms ? event_time_s(*time_ms, now_s) : std::nullopt;
    event->time_s = own_s.value_or(now_s);
    event->has_own_time = own_s.has_value();
    return event;
  }
  if (desktop == nullptr) return std::nullopt;
  desktop->forget_presses();
  return desktop->monitors_were_touched() ? std::optional(Event{.type = Event::Type::kWindowChanged}) : std::nullopt;
}

void Input::show_pointer(bool shown, Rect picture, Rect controls) {
  pointer_shown_ = shown;
  picture_ = picture;
  controls_ = controls;
  update_pointer();
}

void Input::update_pointer() const {
  int x = 0;
  int y = 0;
  SDL_GetMouseState(&x, &y);
  const Event at = pointer_event(Event::Type::kDrag, x, y, screen_.monitor().scale);
  const bool shown = pointer_shown_ && (!picture_.holds(at.x, at.y) || controls_.holds(at.x, at.y));
  SDL_ShowCursor(shown ? SDL_ENABLE : SDL_DISABLE);
}

void Input::drop_presses() {
  SDL_PumpEvents();
  SDL_FilterEvents(
      [](void*, SDL_Event* event) -> int {
        return static_cast<int>(event->type != SDL_MOUSEBUTTONDOWN && event->type != SDL_JOYBUTTONDOWN &&
                                (event->type != SDL_KEYDOWN || event->key.keysym.sym == SDLK_ESCAPE));
      },
      nullptr);
  if (Desktop* desktop = screen_.desktop()) desktop->forget_presses();
}

void Input::listen_to_joysticks() {
  if (SDL_WasInit(SDL_INIT_JOYSTICK) == 0) SDL_InitSubSystem(SDL_INIT_JOYSTICK);
}

int Input::joystick_count() {
  listen_to_joysticks();
  SDL_PumpEvents();
  int count = 0;
  for (int index = 0; index < SDL_NumJoysticks(); ++index) count += static_cast<int>(open_joystick(index));
  return count;
}

}  // namespace limen
