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

}  // namespace

Event key_event(int sdl_scancode, int sdl_keycode, bool held) {
  for (const int digit :
       {sdl_scancode - SDL_SCANCODE_1 + 1, sdl_scancode - SDL_SCANCODE_KP_1 + 1, sdl_keycode - SDLK_1 + 1}) {
    if (digit >= 1 && digit <= 5) return {.key = Key::kDigit, .digit = digit, .held = held};
  }
  const bool foreign_letter = sdl_scancode >= SDL_SCANCODE_A && sdl_scancode <= SDL_SCANCODE_Z && sdl_keycode > 0x7F;
  return {.key = key_of(foreign_letter ? SDLK_a + sdl_scancode - SDL_SCANCODE_A : sdl_keycode), .held = held};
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
    if (event.type == SDL_MOUSEBUTTONDOWN && event.button.button == SDL_BUTTON_LEFT) {
      return pointer_event(Event::Type::kClick, event.button.x, event.button.y, screen_.pixel_ratio());
    }
    if (event.type == SDL_MOUSEMOTION && (event.motion.state & SDL_BUTTON_LMASK) != 0) {
      return pointer_event(Event::Type::kDrag, event.motion.x, event.motion.y, screen_.pixel_ratio());
    }
    if (event.type == SDL_JOYAXISMOTION) {
      return Event{
          .type = Event::Type::kAxis, .axis = event.jaxis.axis, .value = std::max(-1.0, event.jaxis.value / 32767.0)};
    }
    if (event.type == SDL_JOYDEVICEADDED) SDL_JoystickOpen(event.jdevice.which);  // SDL_Quit() closes it.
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
        return static_cast<int>(event->type != SDL_MOUSEBUTTONDOWN &&
                                (event->type != SDL_KEYDOWN || event->key.keysym.sym == SDLK_ESCAPE));
      },
      nullptr);
}

void Input::listen_to_joysticks() { SDL_InitSubSystem(SDL_INIT_JOYSTICK); }

}  // namespace limen
