#include "engine/button.h"

#include <SDL_keyboard.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/numbers.h"
#include "core/text.h"

namespace limen {
namespace {

/// In the order of their numbers.
constexpr std::array<std::string_view, 3> kMouseButtons{"left", "middle", "right"};
/// SDL keeps the mouse's buttons in 32 bits, and gives a joystick's button in a byte.
constexpr int kMostMouseButtons = 32;
constexpr int kMostJoystickButtons = 256;

std::optional<int> button_number(std::string_view text, int most) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < 1 || number > most) return std::nullopt;
  return number;
}

std::optional<Button> key_named(const std::string& name) {
  // SDL takes any one character as a name. Beyond ASCII, a press usually goes by its position, and would never match.
  if (!std::ranges::all_of(name, [](char letter) { return letter >= ' ' && letter <= '~'; })) return std::nullopt;
  const SDL_Keycode keycode = SDL_GetKeyFromName(name.c_str());
  if (keycode == SDLK_UNKNOWN) return std::nullopt;
  return Button::key(SDL_SCANCODE_UNKNOWN, keycode);
}

}  // namespace

Button Button::key(int sdl_scancode, int sdl_keycode) {
  const auto among = [&](int first, int last) { return sdl_scancode >= first && sdl_scancode <= last; };
  int code = sdl_keycode;
  if (among(SDL_SCANCODE_1, SDL_SCANCODE_0)) {
    code = SDLK_0 + (sdl_scancode - SDL_SCANCODE_1 + 1) % 10;
  } else if (among(SDL_SCANCODE_KP_1, SDL_SCANCODE_KP_0)) {
    code = SDL_SCANCODE_TO_KEYCODE(sdl_scancode);
  } else if (among(SDL_SCANCODE_A, SDL_SCANCODE_Z) && sdl_keycode > 0x7F) {
    code = SDLK_a + sdl_scancode - SDL_SCANCODE_A;
  }
  return {Device::kKeyboard, code};
}

std::optional<Button> button_named(std::string_view name) {
  std::vector<std::string> parts = words(lowercase(name));
  if (parts.empty()) return std::nullopt;
  if (parts[0] != "mouse" && parts[0] != "joystick") return key_named(join(parts, " "));
  if (parts.size() == 3 && parts[1] == "button") parts.erase(parts.begin() + 1);
  if (parts.size() != 2) return std::nullopt;
  const bool is_mouse = parts[0] == "mouse";
  for (int i = 0; is_mouse && i < count_of(kMouseButtons); ++i) {
    if (parts[1] == kMouseButtons[i]) return Button::mouse(i + 1);
  }
  const std::optional<int> number = button_number(parts[1], is_mouse ? kMostMouseButtons : kMostJoystickButtons);
  if (!number) return std::nullopt;
  return is_mouse ? Button::mouse(*number) : Button::joystick(*number);
}

std::vector<std::string> button_names() {
  std::vector<std::string> names;
  for (int scancode = 0; scancode < SDL_NUM_SCANCODES; ++scancode) {
    const std::string name = SDL_GetScancodeName(static_cast<SDL_Scancode>(scancode));
    if (button_named(name) && !contains(names, name)) names.push_back(name);
  }
  for (const std::string_view side : kMouseButtons) names.push_back("Mouse " + std::string(side));
  for (const char* extra : {"Mouse 4", "Mouse 5"}) names.emplace_back(extra);
  for (int number = 1; number <= 16; ++number) names.push_back("Joystick " + std::to_string(number));
  return names;
}

}  // namespace limen
