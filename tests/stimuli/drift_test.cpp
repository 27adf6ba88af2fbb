#include "stimuli/flicker_hazard.h"
#include "stimuli/gamut.h"
#include "tests/stimuli/rendering.h"

namespace limen::test {
namespace {

std::string fixed_gamut_refusal(const std::string& section) {
  const WrittenStimulus stimulus(section);
  return refusal([&] { require_in_gamut(*stimulus.kind, stimulus.settings, context_at(20, 20), {}, "mask"); });
}

TEST(Drift, TheTargetItsPedestalAndTheMaskerFollowTheFormulaAtAnyTime) {
  const StimulusContext context = context_at(30, 24);
  const StimulusPair pair = WrittenStimulus(R"({"type": "gabor", "sigma_deg": 0.25, "edge_deg": 0, "size_deg": 3,
      "contrast": 0.1, "frequency_cpd": 3, "orientation_deg": 25, "phase_deg": 40, "drift_hz": -4, "flicker_hz": 1.5,
      "pedestal.contrast": 0.2, "masker": {"axis": "cr2", "contrast": 0.3, "frequency_cpd": 1, "flicker_hz": 7}})")
                                .render(context);
  EXPECT_EQ(pair.test_motion.oscillations.size(), 2);
  const auto gaussian = [](double x, double y) { return std::exp(-(x * x + y * y) / (2 * 0.25 * 0.25)); };
  for (const double t : {0.0, 0.037, 0.81}) {
    for (const bool is_test : {false, true}) {
      const Image light = pair.side(is_test).light_at(t, context);
      const auto target = [&](double x, double y) {
        const double across = x * std::cos(radians(25)) + y * std::sin(radians(25));
        return (is_test ? 0.3 : 0.2) * gaussian(x, y) * std::cos(2 * kPi * (3 * across + 4 * t) + radians(40)) *
               std::cos(2 * kPi * 1.5 * t);
      };
      const auto masker = [&](double x, double y) {
        return 0.3 * gaussian(x, y) * std::cos(2 * kPi * x) * std::cos(2 * kPi * 7 * t);
      };
      EXPECT_LT(largest_error(contrast_along(Axis::kA, light, context), context, target), 1e-6);
      EXPECT_LT(largest_error(contrast_along(Axis::kCr2, light, context), context, masker), 1e-6);
    }
  }
}

TEST(Drift, TheRefreshMustPassTwiceTheSumOfDriftAndFlicker) {
  const StimulusContext context = context_at(20, 20);
  const StimulusPair pair = WrittenStimulus(R"({"type": "grating", "drift_hz": -20, "flicker_hz": 12.5,
                                                "masker": {"contrast": 0.1, "flicker_hz": 8}})")
                                .render(context);
  ASSERT_EQ(pair.refresh_limits.size(), 2);
  EXPECT_EQ(pair.refresh_limits[0].refresh_hz, 65);
  EXPECT_EQ(pair.refresh_limits[0].cause, "a drift of 20 Hz with a flicker of 12.5 Hz");
  EXPECT_EQ(pair.refresh_limits[0].place.key, "stimulus.drift_hz");
  EXPECT_EQ(pair.refresh_limits[1].refresh_hz, 16);
  EXPECT_EQ(pair.refresh_limits[1].place.key, "stimulus.masker.flicker_hz");
}

TEST(Drift, TheRhythmOfAnAbsentMaskerIsInert) {
  const StimulusContext context = context_at(20, 20);
  const WrittenStimulus plain(R"({"type": "grating"})");
  const WrittenStimulus absent(R"({"type": "grating", "masker": {"drift_hz": 90, "flicker_hz": 3}})");
  EXPECT_TRUE(absent.render(context).refresh_limits.empty());
  EXPECT_EQ(hash_of(absent.render(context)), hash_of(plain.render(context)));
  EXPECT_EQ(absent.kind->canonical(absent.settings, "contrast").fingerprint(), plain.settings.fingerprint());
}

TEST(MovingGamut, PatternsThatCancelAtTheOnsetAreRefusedForALaterFrame) {
  const std::string opposed =
      R"({"type": "grating", "contrast": 0.6, "masker": {"contrast": 0.6, "phase_deg": 180, "drift_hz": )";
  EXPECT_EQ(fixed_gamut_refusal(opposed + "0}}"), "no refusal");
  const std::string message = fixed_gamut_refusal(opposed + "2}}");
  EXPECT_THAT(message, HasSubstr("stimulus.masker.contrast: 0.6 leaves this display's gamut"));
  // The samples nearest the trough are a twentieth of a cycle from it.
  const std::string largest = words(message).back();
  EXPECT_NEAR(parse_number(largest.substr(0, largest.size() - 1)).value(), 1 - 0.6 * std::cos(kPi / 10), 0.002);
  // Patterns that move in step do cancel.
  EXPECT_EQ(fixed_gamut_refusal(opposed + R"(2}, "drift_hz": 2})"), "no refusal");
}

TEST(MovingGamut, TheRangeHoldsEveryFrameAndIsReached) {
  const StimulusContext context = context_at(10, 10);
  const Movie movie = WrittenStimulus(R"({"type": "gabor", "contrast": 0.4, "drift_hz": 1, "frequency_cpd": 1.3,
      "masker": {"axis": "cr1", "contrast": 0.05, "flicker_hz": 23, "orientation_deg": 70}})")
                          .render(context)
                          .side(true);
  std::array seen{*movie.steady, *movie.steady};
  for (int frame = 0; frame < 920; ++frame) {
    const Image light = movie.light_at(frame / 920.0, context);
    for (std::size_t i = 0; i < light.samples().size(); ++i) {
      seen[0].samples()[i] = std::min(seen[0].samples()[i], light.samples()[i]);
      seen[1].samples()[i] = std::max(seen[1].samples()[i], light.samples()[i]);
    }
  }
  const std::array range = light_range(movie);
  for (std::size_t i = 0; i < seen[0].samples().size(); ++i) {
    for (const float slack :
         {seen[0].samples()[i] - range[0].samples()[i], range[1].samples()[i] - seen[1].samples()[i]}) {
      ASSERT_GT(slack, -1e-6);
      ASSERT_LT(slack, 2e-3);
    }
  }
}

/// One pixel, which is drawn from half a second on.
class LateMark : public Sprites {
 public:
  LateMark(float cover, double strength) : cover_(cover), strength_(strength) {}
  Vector3 direction() const override { return {0, strength_, 0}; }
  int most_boxes() const override { return 1; }
  void draw(double time_s, Image& cover, std::vector<Rect>& boxes) const override {
    boxes = {{1, 2, 1, 1}};
    cover.at(1, 2) = time_s < 0.5 ? 0 : cover_;
  }
  std::uint64_t hash() const override { return 0; }

 private:
  float cover_;
  double strength_;
};

TEST(MovingGamut, SpritesCountAtFullCoverInThePolaritiesThatTheyHave) {
  const auto gun_out = [](float cover, double strength) {
    return gun_out_of_gamut(
        Movie{shared(Image({4, 4}, 3, 0.2F)), {.sprites = std::make_shared<LateMark>(cover, strength)}});
  };
  EXPECT_EQ(gun_out(1, 0.7), std::nullopt);
  EXPECT_EQ(gun_out(0.5F, 0.9), 1);
  EXPECT_EQ(gun_out(-1, 0.3), 1);
  EXPECT_EQ(gun_out(-1, -0.7), std::nullopt);
}

TEST(FlickerHazard, CountsTheAreaThatSwingsByATenthOfWhiteAtThreeToThirtyHertz) {
  const StimulusContext context = context_at(20, 16);
  const auto area = [&](const std::string& keys) {
    const WrittenStimulus stimulus(R"({"type": "grating", "size_deg": 8, "edge_deg": 0, )" + keys + "}");
    return flickering_area_deg2(stimulus.render(context).side(true), context);
  };
  // At a mean of 30 cd/m² and a white of 100, a flash is a contrast of 1/6.
  const double disc = kPi * 16;
  EXPECT_NEAR(area(R"("frequency_cpd": 0, "contrast": 0.17, "flicker_hz": 3)"), disc, 0.2);
  EXPECT_EQ(area(R"("frequency_cpd": 0, "contrast": 0.16, "flicker_hz": 3)"), 0);
  EXPECT_EQ(area(R"("frequency_cpd": 0, "contrast": 0.9, "flicker_hz": 2.9)"), 0);
  EXPECT_EQ(area(R"("frequency_cpd": 0, "contrast": 0.9, "flicker_hz": 31)"), 0);
  EXPECT_EQ(area(R"("contrast": 0.9)"), 0);
  EXPECT_NEAR(area(R"("contrast": 0.17, "drift_hz": -30)"), disc, 0.2);
  EXPECT_NEAR(area(R"("contrast": 0.9, "drift_hz": 40, "flicker_hz": 15)"), disc, 0.2);
  // In counterphase, |cos| passes one half over two thirds of each cycle.
  EXPECT_NEAR(area(R"("contrast": 0.3333, "flicker_hz": 10, "frequency_cpd": 1.1, "orientation_deg": 20)"),
              disc * 2 / 3, 0.5);
  EXPECT_NEAR(kHazardousAreaDeg2, kPi * 25 / 4, 0.1);
}

TEST(FlickerHazard, ASaturatedRedCountsWithoutAChangeOfLuminance) {
  const StimulusContext context = context_at(2, 2);
  const auto area = [&](float other_guns) {
    Image steady({4, 4}, 3, other_guns);
    for (int i = 0; i < 16; ++i) steady.at(i % 4, i / 4, 0) = 0.5F;
    const Oscillation isoluminant{shared(Image({4, 4}, 1, 1)), nullptr, {0.2, -0.2 * 0.2126 / 0.7152, 0}, 0, 15};
    return flickering_area_deg2({shared(steady), {{isoluminant}}}, context);
  };
  EXPECT_EQ(area(0.08F), 4);
  EXPECT_EQ(area(0.2F), 0);
}

}  // namespace
}  // namespace limen::test
