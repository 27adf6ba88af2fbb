#include <SDL_keycode.h>

#include "engine/fonts.h"
#include "engine/scales.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

Event press(Key key, int digit = 0) { return {.key = key, .digit = digit}; }
Event click_at(int x, int y) { return {.type = Event::Type::kClick, .x = x, .y = y}; }
Style plain_style() { return {{1920, 1080}, nominal_profile(), {{0.1, 0.1, 0.1}}}; }

TEST(Input, TopRowKeypadAndUnshiftedAzertyAllGrade) {
  EXPECT_EQ(key_event(SDL_SCANCODE_3, SDLK_3, false).digit, 3);
  EXPECT_EQ(key_event(SDL_SCANCODE_KP_2, SDLK_KP_2, false).digit, 2);
  EXPECT_EQ(key_event(SDL_SCANCODE_KP_2, SDLK_DOWN, false).digit, 2);
  EXPECT_EQ(key_event(SDL_SCANCODE_2, U'é', false).digit, 2);
  EXPECT_EQ(key_event(SDL_SCANCODE_6, SDLK_6, false).key, Key::kOther);
  EXPECT_TRUE(key_event(SDL_SCANCODE_Q, SDLK_a, false).chose_a());
  EXPECT_TRUE(key_event(SDL_SCANCODE_B, U'и', false).chose_b());
  EXPECT_FALSE(key_event(SDL_SCANCODE_LEFT, SDLK_LEFT, true).chose_a());
}

TEST(Input, UnderHiDpiThePointerIsInRealPixels) { EXPECT_EQ(pointer_event(Event::Type::kClick, 100, 51, 2).y, 102); }

TEST(Input, ATimestampIsReadAcrossItsWrapAndOneFromAnotherClockIsNot) {
  EXPECT_NEAR(event_time_s(1'000'200, 1000.25).value(), 1000.2005, 1e-9);
  const double wrap_s = 0x1p32 / 1000;
  EXPECT_NEAR(event_time_s(0xFFFFFFF6, wrap_s + 0.0202).value(), wrap_s - 0.0095, 1e-6);
  EXPECT_NEAR(event_time_s(7, 3 * wrap_s + 0.0202).value(), 3 * wrap_s + 0.0075, 1e-6);
  EXPECT_EQ(event_time_s(0, 1000), std::nullopt);
  EXPECT_EQ(event_time_s(1'000'300, 1000.25), std::nullopt);
}

TEST(Scales, NothingUntouchedCanBeConfirmed) {
  const Style style = plain_style();
  PairScale pair(style, {});
  EXPECT_FALSE(pair.handle(press(Key::kEnter)));
  pair.handle(click_at(pair.slider(1).line().x, pair.slider(1).line().y + pair.slider(1).line().height / 4));
  EXPECT_NEAR(pair.slider(1).value(), 75, 0.2);
  EXPECT_FALSE(pair.handle(press(Key::kEnter)));
  EXPECT_FALSE(pair.handle(click_at(pair.confirm_button().centre_x(), pair.confirm_button().centre_y())));
  for (const Event& event : {press(Key::kLeft), press(Key::kDigit, 2), press(Key::kUp)}) pair.handle(event);
  EXPECT_EQ(pair.slider(0).value(), 31);
  EXPECT_FALSE(pair.handle({.key = Key::kEnter, .held = true}));
  EXPECT_TRUE(pair.handle(press(Key::kEnter)));
  EXPECT_FALSE(GradeScale(style, {}).handle(press(Key::kEnter)));
}

TEST(Scales, TheSliderFollowsItsOwnJoystickAxis) {
  const Style style = plain_style();
  EdgeSlider slider(style, {}, 1, false, kMissing);
  slider.handle({.type = Event::Type::kAxis, .axis = 0, .value = 1});
  EXPECT_FALSE(present(slider.value()));
  slider.handle({.type = Event::Type::kAxis, .axis = 1, .value = -0.5});
  EXPECT_EQ(slider.value(), 75);
}

TEST(Fonts, WrapOtherScriptsAndKnowWhatTheyLack) {
  Fonts fonts;
  EXPECT_TRUE(fonts.can_draw("Très gênant\nОтлично\nΆριστη\nمصر"));
  EXPECT_FALSE(fonts.can_draw("\U0010FFFD"));
  const Raster<std::uint8_t> wrapped = fonts.draw("Заметно, но не раздражает", 20, 120, 0.5);
  EXPECT_LE(wrapped.width(), 120);
  EXPECT_GT(wrapped.height(), 60);
}

}  // namespace
}  // namespace limen::test
