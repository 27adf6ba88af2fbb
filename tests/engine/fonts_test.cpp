#include "engine/fonts.h"

#include "core/encoding.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

constexpr int kSizePx = 80;
constexpr int kLinePitchPx = 112;

/// What lies between two blank columns: its ink in square pixels, and how far that lies to the right of its middle.
struct Shape {
  double ink = 0;
  double lean_px = 0;
};

std::vector<Shape> shapes_of(const Raster<std::uint8_t>& cover, int line = 0) {
  std::vector<Shape> shapes;
  std::vector<double> columns;
  for (int x = 0; x <= cover.width(); ++x) {
    double ink = 0;
    for (int y = line * kLinePitchPx; x < cover.width() && y < std::min((line + 1) * kLinePitchPx, cover.height()); ++y)
      ink += cover.at(x, y) / 255.0;
    if (ink > 0) columns.push_back(ink);
    if (ink > 0 || columns.empty()) continue;
    Shape& shape = shapes.emplace_back();
    for (const double column : columns) shape.ink += column;
    for (int i = 0; i < count_of(columns); ++i)
      shape.lean_px += columns[i] / shape.ink * (i - (count_of(columns) - 1) / 2.0);
    columns.clear();
  }
  return shapes;
}

class Bidirectional : public ::testing::Test {
 protected:
  /// `pieces` go from left to right, and each is drawn alone, so that no reordering has a part in what is expected.
  void expect_line(const Raster<std::uint8_t>& cover, const Strings& pieces, int line = 0) {
    const std::vector<Shape> seen = shapes_of(cover, line);
    std::size_t place = 0;
    for (const std::string& piece : pieces) {
      for (const Shape& wanted : shapes_of(draw(piece))) {
        ASSERT_LT(place, seen.size()) << piece;
        EXPECT_NEAR(seen[place].ink / wanted.ink, 1, 0.01) << piece;
        EXPECT_NEAR(seen[place++].lean_px, wanted.lean_px, 1) << piece;
      }
    }
    EXPECT_EQ(place, seen.size());
  }

  Raster<std::uint8_t> draw(const std::string& text, int wrap_px = 0) { return fonts_.draw(text, kSizePx, wrap_px, 0); }

  Fonts fonts_;
};

// The Hebrew letters are escaped, so that no editor reorders these lines.
constexpr const char* kAlef = "\u05D0";
constexpr const char* kBet = "\u05D1";
constexpr const char* kShin = "\u05E9";

TEST_F(Bidirectional, NumbersAndLatinWordsKeepTheirOrderInAHebrewLineAndBracketsAreMirrored) {
  expect_line(draw(fmt::format("{}{} 38 {} [Esc]!", kAlef, kBet, kShin)),
              {"!", "[", "E", "s", "c", "]", kShin, "3", "8", kBet, kAlef});
}

TEST_F(Bidirectional, TheFirstLetterOfEachParagraphSetsItsDirection) {
  const Raster<std::uint8_t> cover = draw(fmt::format("H {0}{1} E!\n{0}{1} H E!", kAlef, kBet));
  expect_line(cover, {"H", kBet, kAlef, "E", "!"}, 0);
  expect_line(cover, {"!", "H", "E", kBet, kAlef}, 1);
}

TEST_F(Bidirectional, LinesBreakInReadingOrderAndKeepTheirParagraphsDirection) {
  const std::string first_line = fmt::format("{}{} 38 H", kAlef, kBet);
  const int wrap_px = draw(first_line).width() + 10;
  const Raster<std::uint8_t> cover = draw(fmt::format("{} Esc {}!", first_line, kShin), wrap_px);
  EXPECT_LE(cover.width(), wrap_px);
  expect_line(cover, {"H", "3", "8", kBet, kAlef}, 0);
  expect_line(cover, {"!", kShin, "E", "s", "c"}, 1);
}

TEST_F(Bidirectional, ArabicLettersJoinBesideHebrewAndArabicDigitsRunLeftToRight) {
  // Beh, seen and meem, which is one shape when joined; then the digits 2 and 5.
  const std::string word = "\u0628\u0633\u0645";
  ASSERT_EQ(shapes_of(draw(word)).size(), 1);
  expect_line(draw(fmt::format("{} {} \u0662\u0665", kShin, word)), {"\u0662", "\u0665", word, kShin});
}

TEST_F(Bidirectional, DirectionMarksAreObeyedAndNotDrawn) {
  // A right-to-left mark, and an isolate about the Latin word and its sign. The isolate counts as a neutral, and so
  // takes the paragraph's direction (rule N2).
  const std::string text = to_utf8(std::u32string{0x200F, 'H', ' ', 0x2066, 'E', '!', 0x2069, '?'});
  EXPECT_TRUE(fonts_.can_draw(text));
  expect_line(draw(text), {"?", "E", "!", "H"});
}

}  // namespace
}  // namespace limen::test
