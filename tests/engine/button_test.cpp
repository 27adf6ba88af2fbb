#include <SDL.h>

#include "engine/input.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

Strings names_pressed_by(const Event& event) {
  Strings names = button_names();
  std::erase_if(names, [&](const std::string& name) { return !event.presses(button_named(name).value()); });
  return names;
}

/// All the names that the waiting events press.
Strings drain_presses(Input& input) {
  Strings names;
  while (const std::optional<Event> event = input.poll()) {
    for (const std::string& name : names_pressed_by(*event)) names.push_back(name);
  }
  return names;
}

void push_mouse_press(Uint8 button) {
  SDL_Event event{.button = {.type = SDL_MOUSEBUTTONDOWN, .button = button}};
  SDL_PushEvent(&event);
}

void push_key_press(SDL_Scancode scancode, SDL_Keycode keycode) {
  SDL_Event event{.key = {.type = SDL_KEYDOWN, .keysym = {scancode, keycode}}};
  SDL_PushEvent(&event);
}

TEST(Buttons, AreNamedInAnyCaseWithoutSdl) {
  ASSERT_EQ(SDL_WasInit(SDL_INIT_VIDEO), 0);
  for (const auto& [name, alias] : {std::pair("F", "f"),
                                    {"Keypad 1", "KEYPAD 1"},
                                    {"Space", "space"},
                                    {"Mouse left", "mouse 1"},
                                    {"Mouse Right", "Mouse button 3"},
                                    {"Joystick 40", "joystick Button 40"}}) {
    EXPECT_EQ(button_named(name).value(), button_named(alias).value()) << name;
  }
  EXPECT_NE(button_named("Mouse 1"), button_named("Joystick 1"));
  EXPECT_TRUE(button_named("Mouse 4").value().is_mouse());
  EXPECT_TRUE(button_named("Joystick 4").value().is_joystick());
  EXPECT_FALSE(button_named("4").value().is_mouse() || button_named("4").value().is_joystick());
  for (const char* name :
       {"", " ", "Lefft", "12", "é", "\x01", "Mouse", "Mouse 0", "Mouse 33", "Mouse 1 2", "Joystick left", "Joystick 0",
        "Joystick -1", "Joystick 1.5", "Joystick 257", "Joystick 99999999999"}) {
    EXPECT_FALSE(button_named(name)) << name;
  }
  EXPECT_THAT(suggestion("Keypd 1", button_names()), HasSubstr("\"Keypad 1\""));
}

TEST(Buttons, OnePressMatchesOneNameOnAnyLayout) {
  for (const auto& [scancode, keycode, name] : {std::tuple<int, int, const char*>(SDL_SCANCODE_1, SDLK_1, "1"),
                                                {SDL_SCANCODE_0, U'à', "0"},
                                                {SDL_SCANCODE_6, SDLK_MINUS, "6"},  // Both on AZERTY.
                                                {SDL_SCANCODE_KP_4, SDLK_KP_4, "Keypad 4"},
                                                {SDL_SCANCODE_KP_4, SDLK_LEFT, "Keypad 4"},
                                                {SDL_SCANCODE_KP_0, SDLK_INSERT, "Keypad 0"},
                                                {SDL_SCANCODE_LEFT, SDLK_LEFT, "Left"},
                                                {SDL_SCANCODE_Q, SDLK_a, "A"},
                                                {SDL_SCANCODE_SEMICOLON, SDLK_m, "M"},
                                                {SDL_SCANCODE_F, U'а', "F"},  // Cyrillic.
                                                {SDL_SCANCODE_SLASH, SDLK_SLASH, "/"},
                                                {SDL_SCANCODE_RETURN, SDLK_RETURN, "Return"},
                                                {SDL_SCANCODE_LSHIFT, SDLK_LSHIFT, "Left Shift"}}) {
    EXPECT_THAT(names_pressed_by(key_event(scancode, keycode, false)), ElementsAre(name));
    const Event repeat = key_event(scancode, keycode, true);
    EXPECT_THAT(names_pressed_by(repeat), ElementsAre());
    EXPECT_TRUE(repeat.repeats(button_named(name).value()));
  }
  EXPECT_FALSE(Event{.type = Event::Type::kDrag}.presses({}));
}

TEST(Buttons, OnlyTheLeftMouseButtonClicks) {
  const auto screen = Screen::open_offscreen({8, 8}, 8);
  Input input(*screen);
  drain_presses(input);
  for (const auto& [button, name] : {std::pair(SDL_BUTTON_LEFT, "Mouse left"),
                                     {SDL_BUTTON_RIGHT, "Mouse right"},
                                     {SDL_BUTTON_MIDDLE, "Mouse middle"},
                                     {SDL_BUTTON_X1, "Mouse 4"}}) {
    push_mouse_press(button);
    const Event event = input.poll().value();
    EXPECT_THAT(names_pressed_by(event), ElementsAre(name));
    EXPECT_EQ(event.type == Event::Type::kClick, button == SDL_BUTTON_LEFT);
  }
}

class VirtualJoystick : public testing::Test {
 protected:
  void SetUp() override {
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");  // A hidden window never has the focus.
    others = input.joystick_count();
    index = SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_UNKNOWN, 2, 12, 0);
    drain_presses(input);
    joystick = SDL_JoystickFromInstanceID(SDL_JoystickGetDeviceInstanceID(index));
    ASSERT_NE(joystick, nullptr);
  }

  std::unique_ptr<Screen> screen = Screen::open_offscreen({8, 8}, 8);
  Input input{*screen};
  int others = 0;
  int index = 0;
  SDL_Joystick* joystick = nullptr;
};

TEST_F(VirtualJoystick, AButtonAnswersOnceAndIsNoClick) {
  SDL_JoystickSetVirtualButton(joystick, 0, SDL_PRESSED);
  const Event event = input.poll().value();
  EXPECT_THAT(names_pressed_by(event), ElementsAre("Joystick 1"));
  EXPECT_EQ(event.type, Event::Type::kButton);
  EXPECT_THAT(drain_presses(input), ElementsAre());
  SDL_JoystickSetVirtualButton(joystick, 0, SDL_RELEASED);
  SDL_JoystickSetVirtualButton(joystick, 11, SDL_PRESSED);
  EXPECT_THAT(drain_presses(input), ElementsAre("Joystick 12"));
}

TEST_F(VirtualJoystick, EarlyPressesOfEveryKindAreDroppedButEscape) {
  SDL_JoystickSetVirtualButton(joystick, 2, SDL_PRESSED);
  push_mouse_press(SDL_BUTTON_LEFT);
  push_mouse_press(SDL_BUTTON_RIGHT);
  push_key_press(SDL_SCANCODE_F, SDLK_f);
  push_key_press(SDL_SCANCODE_ESCAPE, SDLK_ESCAPE);
  input.drop_presses();
  EXPECT_THAT(drain_presses(input), ElementsAre("Escape"));
}

TEST_F(VirtualJoystick, UnpluggingIsReportedWithNoFalseMovement) {
  EXPECT_EQ(input.joystick_count(), others + 1);
  SDL_JoystickSetVirtualAxis(joystick, 1, -16384);
  double place = 0;
  while (const std::optional<Event> event = input.poll()) place = event->value;
  EXPECT_NEAR(place, -0.5, 1e-4);
  SDL_JoystickDetachVirtual(index);
  input.drop_presses();
  EXPECT_EQ(input.poll().value().type, Event::Type::kJoystickLost);
  EXPECT_FALSE(input.poll());
  EXPECT_EQ(input.joystick_count(), others);

  SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_UNKNOWN, 0, 4, 0);
  EXPECT_EQ(input.joystick_count(), others + 1);
}

}  // namespace
}  // namespace limen::test
