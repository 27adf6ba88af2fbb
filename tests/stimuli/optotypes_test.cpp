#include "tests/stimuli/bare_stimulus.h"

namespace limen::test {
namespace {

/// A letter's area, and how far its centroid lies toward its opening, in gaps.
struct LetterShape {
  const char* type;
  double area;
  double centroid;
};

std::array<LetterShape, 2> letter_shapes() {
  // What the gap cuts from a disc of radius r is the integral of sqrt(r² - y²) for y from -1/2 to 1/2. Its moment is
  // the integral of (r² - y²) / 2, so the ring loses (2.5² - 1.5²) / 2 = 2.
  const auto cut = [](double r) { return 0.5 * std::sqrt(r * r - 0.25) + r * r * std::asin(0.5 / r); };
  const double ring = 4 * kPi - cut(2.5) + cut(1.5);
  // The E loses two slots of area 4, centred half a gap toward the opening.
  return {{{"landolt_c", ring, -2 / ring}, {"tumbling_e", 17, -4.0 / 17}}};
}

TEST(Optotypes, AreasAndCentroidsAreThoseOfTheStandardShapes) {
  for (const auto& [type, area, centroid] : letter_shapes()) {
    for (const double across_ppd : {60.0, 72.0}) {
      for (const auto& [gap, direction_deg] :
           {std::pair(1.0, 0.0), {1.01, 90.0}, {1.3, 45.0}, {4.7, 180.0}, {6.2, 270.0}, {7.9, -17.0}}) {
        const BareStimulus letter(fmt::format(R"({{"type": "{}", "gap_arcmin": {}, "direction_deg": {}, "size_deg": 1,
            "contrast": -0.6}})",
                                              type, gap, direction_deg),
                                  across_ppd, 60);
        const StimulusPair pair = letter.render();
        const Moments ink = Moments::of(letter.contrast(*pair.test));
        const double stretch = across_ppd / 60;
        SCOPED_TRACE(fmt::format("{} {} {}", type, gap, across_ppd));
        EXPECT_NEAR(ink.sum, -0.6 * area * gap * gap * stretch, 2e-3);
        // Pixels move each piece of ink to their centres.
        EXPECT_NEAR(ink.x, centroid * gap * stretch * std::cos(radians(direction_deg)), 0.06 / std::sqrt(gap));
        EXPECT_NEAR(ink.y, centroid * gap * std::sin(radians(direction_deg)), 0.06 / std::sqrt(gap));
        EXPECT_NEAR(root_mean_square(letter.contrast(*pair.reference)), 0, 1e-6);
        EXPECT_EQ(pair.test->size(), letter.render_with("gap_arcmin", 2).test->size());
      }
    }
  }
}

TEST(Optotypes, EachPixelAgreesWithCountingPointsInIt) {
  const auto in_c = [](double x, double y) {
    return std::abs(std::hypot(x, y) - 2) < 0.5 && (x < 0 || std::abs(y) > 0.5);
  };
  const auto in_e = [](double x, double y) {
    return std::max(std::abs(x), std::abs(y)) < 2.5 && (x < -1.5 || std::abs(std::abs(y) - 1) > 0.5);
  };
  for (const std::string type : {"landolt_c", "tumbling_e"}) {
    const BareStimulus letter(R"({"gap_arcmin": 1.7, "direction_deg": 110, "size_deg": 0.25, "contrast": 0.5,
        "axis": "cr2", "type": ")" +
                              type + "\"}");
    const Image drawn = letter.contrast(*letter.render().test, Axis::kCr2);
    ASSERT_EQ(drawn.size(), (Size{15, 15}));
    const auto inside = type == "landolt_c" ? +in_c : +in_e;
    const double cosine = std::cos(radians(110)) / 1.7;
    const double sine = std::sin(radians(110)) / 1.7;
    Image counted_cover(drawn.size());
    for (int j = 0; j < 15 * 40; ++j) {
      for (int i = 0; i < 15 * 40; ++i) {
        const double right = (i + 0.5) / 40 - 7.5;
        const double up = 7.5 - (j + 0.5) / 40;
        if (inside(right * cosine + up * sine, up * cosine - right * sine))
          counted_cover.at(i / 40, j / 40) += 1.0F / 1600;
      }
    }
    for (std::size_t i = 0; i < drawn.samples().size(); ++i)
      ASSERT_NEAR(drawn.samples()[i] / 0.5, counted_cover.samples()[i], 0.01) << type << " " << i;
  }
}

TEST(Optotypes, TheSmallestEIsSharpAndItsFourDirectionsAreTurnsOfOnePicture) {
  const BareStimulus letter(R"({"type": "tumbling_e", "gap_arcmin": 1, "size_deg": 0.1, "contrast": 1})");
  Strings expected{"#####", "#....", "#####", "#....", "#####"};
  const Json task = json(letter.kind().naming_task);
  EXPECT_THAT(task["answers"].texts(), ElementsAre("right", "up", "left", "down"));
  for (const Json& direction : task["values"].items()) {
    const Image drawn = letter.contrast(*letter.render_with(task["parameter"].text(), direction).test);
    ASSERT_EQ(drawn.size(), (Size{5, 5}));
    Strings turned = expected;
    for (int y = 0; y < 5; ++y) {
      for (int x = 0; x < 5; ++x) {
        EXPECT_NEAR(drawn.at(x, y), expected[y][x] == '#', 1e-5) << direction.dump();
        turned[4 - x][y] = expected[y][x];
      }
    }
    expected = turned;
  }
}

TEST(Optotypes, AGapUnderAPixelOrALetterOverItsPatchIsRefusedWithTheWayOut) {
  EXPECT_THAT(refusal([] { BareStimulus(R"({"type": "landolt_c", "gap_arcmin": 0.7})", 80, 60).render(); }),
              AllOf(HasSubstr("stimulus.gap_arcmin"), HasSubstr("is 1 arcmin"), HasSubstr("distance of 143 cm")));
  const BareStimulus large(R"({"type": "tumbling_e", "gap_arcmin": 20})");
  EXPECT_EQ(refusal([&] { large.render(); }), "no refusal");
  EXPECT_THAT(refusal([&] { large.render_with("direction_deg", 45); }), HasSubstr("Make size_deg 2.4 or more"));
}

}  // namespace
}  // namespace limen::test
