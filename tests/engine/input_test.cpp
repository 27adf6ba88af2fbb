#include <SDL_keycode.h>

#include "engine/fonts.h"
#include "engine/scales.h"
#include "engine/version_panel.h"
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
  EXPECT_EQ(key_event(SDL_SCANCODE_9, SDLK_9, false).digit, 9);
  EXPECT_TRUE(key_event(SDL_SCANCODE_KP_0, SDLK_KP_0, false).pressed(Key::kDigit));
  EXPECT_EQ(key_event(SDL_SCANCODE_0, SDLK_0, false).digit, 0);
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
  MarkScale pair(style, {"", Strings(5)}, 2);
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

TEST(Scales, GradesStartWhereTheyAreToldAndADigitIsNeverANegativeGrade) {
  const Style style = plain_style();
  GradeScale eleven(style, {"", Strings(11)}, 0);
  eleven.handle(press(Key::kDigit, 0));
  EXPECT_EQ(eleven.grade(), 0);
  for (const Event& event : {press(Key::kDigit, 9), press(Key::kUp), press(Key::kUp)}) eleven.handle(event);
  EXPECT_EQ(eleven.grade(), 10);
  GradeScale signs(style, {"", Strings(7)}, -3);
  signs.handle(press(Key::kDigit, 2));
  EXPECT_EQ(signs.grade(), std::nullopt);
  signs.handle(click_at(signs.row(-2).centre_x(), signs.row(-2).centre_y()));
  EXPECT_EQ(signs.grade(), -2);
  EXPECT_LT(signs.row(3).bottom(), signs.row(2).y);
}

TEST(Scales, AVersionIsMarkedOnlyOnceSeenAndAllMustBeBeforeThePanelIsLeft) {
  const Style style = plain_style();
  VersionPanel panel(style, {"", Strings(5)}, {"Reference", "A", "B"});
  for (const Event& event : {press(Key::kRight), press(Key::kDigit, 4), press(Key::kSpace)}) panel.handle(event);
  EXPECT_FALSE(present(panel.marks()[0]));
  EXPECT_EQ(panel.take_request(), 1);
  panel.set_seen(1);
  panel.handle(press(Key::kDigit, 4));
  EXPECT_FALSE(panel.handle(press(Key::kEnter)));
  panel.restore({kMissing, 12.5});
  EXPECT_THAT(panel.marks(), ElementsAre(70, 12.5));
  EXPECT_FALSE(panel.handle(press(Key::kEnter)));
  panel.set_seen(0);
  EXPECT_TRUE(panel.handle(press(Key::kEnter)));
}

TEST(Scales, TheSliderFollowsItsOwnJoystickAxis) {
  const Style style = plain_style();
  EdgeSlider slider(style, Strings(5), 1, false, kMissing);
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
