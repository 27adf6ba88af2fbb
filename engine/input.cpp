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
  for (const int digit : {button.code() - SDLK_1 + 1, button.code() - SDLK_KP_1 + 1}) {
    if (digit >= 1 && digit <= 5) return {.key = Key::kDigit, .digit = digit, .held = held, .button = button};
  }
  return {.key = key_of(button.code()), .held = held, .button = button};
}

Event pointer_event(Event::Type type, int x_points, int y_points, double pixel_ratio) {
  return {.type = type, .x = nearest_int(x_points * pixel_ratio), .y = nearest_int(y_points * pixel_ratio)};
}

std::optional<Event> Input::poll() {
  // SDL_PollEvent() stops at the end of its previous batch; this sees everything that has arrived.
  SDL_PumpEvents();
  for (SDL_Event event; SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0;) {
    if (event.type == SDL_KEYDOWN)
      return key_event(event.key.keysym.scancode, event.key.keysym.sym, event.key.repeat != 0);
    if (event.type == SDL_MOUSEBUTTONDOWN) {
      Event press = pointer_event(event.button.button == SDL_BUTTON_LEFT ? Event::Type::kClick : Event::Type::kButton,
                                  event.button.x, event.button.y, screen_.pixel_ratio());
      press.button = Button::mouse(event.button.button);
      return press;
    }
    if (event.type == SDL_MOUSEMOTION && (event.motion.state & SDL_BUTTON_LMASK) != 0) {
      return pointer_event(Event::Type::kDrag, event.motion.x, event.motion.y, screen_.pixel_ratio());
    }
    if (const std::optional<Event> of_joystick = joystick_event(event)) return of_joystick;
    if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_FOCUS_LOST)
      return Event{.type = Event::Type::kFocusLost};
    if (event.type == SDL_QUIT) return Event{.type = Event::Type::kClose};
  }
  return std::nullopt;
}

void Input::drop_presses() {
  SDL_PumpEvents();
  SDL_FilterEvents(
      [](void*, SDL_Event* event) -> int {
        return static_cast<int>(event->type != SDL_MOUSEBUTTONDOWN && event->type != SDL_JOYBUTTONDOWN &&
                                (event->type != SDL_KEYDOWN || event->key.keysym.sym == SDLK_ESCAPE));
      },
      nullptr);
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
