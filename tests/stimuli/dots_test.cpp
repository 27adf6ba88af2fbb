#include <algorithm>

#include "stimuli/gamut.h"
#include "tests/stimuli/bare_stimulus.h"

namespace limen::test {
namespace {

/// At 60 pixels a degree and 60 Hz, a speed in deg/s is a step in pixels.
constexpr double kDotFrameS = 1.0 / 60;

BareStimulus dots_with(const std::string& keys) { return BareStimulus(R"({"type": "dots", )" + keys + "}"); }

/// Draws frames as a player does, each over the last.
class DotFilm {
 public:
  explicit DotFilm(const Movie& movie) : sprites_(movie.motion.sprites), cover_(movie.size()) {}
  explicit DotFilm(const std::string& keys) : DotFilm(dots_with(keys).render().side(true)) {}

  const Image& cover_at(double time_s) {
    sprites_->draw(time_s, cover_, boxes_);
    return cover_;
  }
  /// The light in each box, in no useful order.
  std::vector<Moments> dots_at(double time_s) {
    cover_at(time_s);
    std::vector<Moments> dots;
    dots.reserve(boxes_.size());
    for (const Rect& box : boxes_) dots.push_back(Moments::of(cover_, box));
    return dots;
  }
  const std::vector<Rect>& boxes() const { return boxes_; }

 private:
  std::shared_ptr<const Sprites> sprites_;
  Image cover_;
  std::vector<Rect> boxes_;
};

/// How many dots have one in the next frame at this step from them.
int dots_stepping(const std::vector<Moments>& before, const std::vector<Moments>& after, double x, double y) {
  return static_cast<int>(std::count_if(before.begin(), before.end(), [&](const Moments& a) {
    return std::any_of(after.begin(), after.end(), [&](const Moments& b) {
      return std::abs(b.x - a.x - x) < 0.04 && std::abs(b.y - a.y - y) < 0.04;
    });
  }));
}

TEST(Dots, ADotKeepsItsAreaAndMovesByFractionsOfAPixelOnOblongPixelsToo) {
  for (const double across_ppd : {60.0, 75.0}) {
    for (const double direction_deg : {0.0, 90.0, 200.0, -35.0}) {
      const BareStimulus dots(fmt::format(R"({{"type": "dots", "count": 1, "coherence": 1, "lifetime_s": null,
          "speed_deg_s": 0.3, "dot_size_deg": 0.11, "direction_deg": {}}})",
                                          direction_deg),
                              across_ppd, 60);
      DotFilm film(dots.render().side(true));
      Moments last = Moments::of(film.cover_at(0));
      for (int frame = 1; frame < 12; ++frame) {
        const Moments now = Moments::of(film.cover_at(frame * kDotFrameS));
        EXPECT_NEAR(now.sum, kPi * square(0.055) * across_ppd * 60, 1e-4);
        EXPECT_NEAR(now.x - last.x, 0.3 * kDotFrameS * across_ppd * std::cos(radians(direction_deg)), 0.01);
        EXPECT_NEAR(now.y - last.y, 0.3 * kDotFrameS * 60 * std::sin(radians(direction_deg)), 0.01);
        last = now;
      }
    }
  }
}

TEST(Dots, TheShareThatMovesTogetherIsTheCoherenceEvenBetweenWholeDots) {
  for (const char* noise : {"direction", "walk", "position"}) {
    const BareStimulus dots = dots_with(fmt::format(R"("count": 10, "coherence": 0.23, "direction_deg": 120,
        "speed_deg_s": 3, "size_deg": 15, "lifetime_s": 10, "noise": "{}")",
                                                    noise));
    const StimulusPair pair = dots.render();
    for (const bool is_test : {false, true}) {
      DotFilm film(pair.side(is_test));
      double together = 0;
      for (int life = 0; life < 600; ++life) {
        const std::vector<Moments> before = film.dots_at(10.0 * life);
        together += dots_stepping(before, film.dots_at(10.0 * life + kDotFrameS), -1.5, 3 * std::sin(radians(120)));
      }
      // One noise dot in 200 goes that way by chance, and as few signal dots wrap or die.
      EXPECT_NEAR(together / 600, is_test ? 2.3 : 0, 0.08) << noise;
    }
  }
}

TEST(Dots, EachKindOfNoiseMovesAsItsNameSays) {
  struct Measured {
    double at_speed = 0;
    double straight = 0;
    double drift = 0;
  };
  const auto measure = [](const std::string& noise) {
    DotFilm film(R"("count": 1, "coherence": 0, "speed_deg_s": 2, "size_deg": 10, "lifetime_s": 5, "noise": ")" +
                 noise + "\"");
    Measured measured;
    std::array<double, 2> sum{};
    for (int life = 0; life < 500; ++life) {
      const auto at = [&](int frame) { return film.dots_at(5.0 * life + frame * kDotFrameS).front(); };
      const std::array path{at(0), at(1), at(2)};
      const std::array step{path[1].x - path[0].x, path[1].y - path[0].y};
      if (std::abs(std::hypot(step[0], step[1]) - 2) > 0.04) continue;
      measured.at_speed += 1.0 / 500;
      if (std::hypot(path[2].x - path[1].x - step[0], path[2].y - path[1].y - step[1]) < 0.08)
        measured.straight += 1.0 / 500;
      sum = {sum[0] + step[0], sum[1] + step[1]};
    }
    measured.drift = std::hypot(sum[0], sum[1]) / 500 / 2;
    return measured;
  };
  const Measured direction = measure("direction");
  const Measured walk = measure("walk");
  EXPECT_GT(direction.straight, 0.97);
  EXPECT_GT(walk.at_speed, 0.97);
  EXPECT_LT(walk.straight, 0.04);
  EXPECT_LT(std::max(direction.drift, walk.drift), 3 / std::sqrt(500));
  EXPECT_LT(measure("position").at_speed, 0.01);
}

TEST(Dots, EachLivesItsLifetimeAndAsManyAreBornInEveryFrame) {
  DotFilm film(
      R"("count": 48, "coherence": 1, "speed_deg_s": 0, "lifetime_s": 0.2, "size_deg": 17, "dot_size_deg": 0.04)");
  std::vector<std::vector<Moments>> frames;
  frames.reserve(60);
  for (int frame = 0; frame < 60; ++frame) frames.push_back(film.dots_at(frame * kDotFrameS));
  for (const int apart : {1, 6, 11, 12}) {
    double survivors = 0;
    for (int frame = 0; frame < 48; ++frame) {
      const int same = dots_stepping(frames[frame], frames[frame + apart], 0, 0);
      EXPECT_NEAR(same, 48 - 4 * apart, apart == 12 ? 0 : 3) << frame;
      survivors += same;
    }
    EXPECT_NEAR(survivors / 48, 48 - 4 * apart, 0.3);
  }
}

TEST(Dots, DensityIsUniformWhateverTheMotionAndHoweverLate) {
  for (const char* keys : {R"("coherence": 1, "direction_deg": 30)", R"("coherence": 0)",
                           R"("coherence": 0.4, "noise": "walk")", R"("coherence": 0.4, "noise": "position")"}) {
    const BareStimulus dots =
        dots_with(std::string(keys) + R"(, "count": 200, "lifetime_s": null, "size_deg": 12, "dot_size_deg": 0.04)");
    for (const double time_s : {0.0, 0.7, 1000.0}) {
      // Four rings of equal area, each in eight sectors.
      std::array<int, 32> counts{};
      for (int seed = 0; seed < 16; ++seed) {
        DotFilm film(dots.render_with("seed", seed).side(true));
        for (const Moments& dot : film.dots_at(time_s)) {
          const double radius_px = std::hypot(dot.x, dot.y);
          ASSERT_LT(radius_px + 1.2, 360);
          const int ring = std::min(3, static_cast<int>(4 * square(radius_px / 358.3)));
          ++counts.at(8 * ring + static_cast<int>(4 + 4 * std::atan2(dot.y, dot.x) / kPi) % 8);
        }
        ASSERT_EQ(film.boxes().size(), 200);
      }
      double chi_squared = 0;
      for (const int count : counts) chi_squared += square(count - 100) / 100;
      EXPECT_LT(chi_squared, 61.1) << keys << " at " << time_s;  // p = 0.001 with 31 degrees of freedom.
    }
  }
}

TEST(Dots, AFrameDependsOnItsTimeAloneAndCrowdedDotsCoverNoMoreThanAll) {
  const Movie movie =
      dots_with(R"("count": 400, "size_deg": 1.51, "dot_size_deg": 0.1, "noise": "walk")").render().side(true);
  DotFilm film(movie);
  film.cover_at(0);
  const Rect* room = film.boxes().data();
  for (int frame = 1; frame < 50; ++frame) {
    const Image& cover = film.cover_at(frame * 0.37);
    for (const Rect& box : film.boxes()) ASSERT_TRUE(box.inside(cover.size()));
    ASSERT_EQ(*std::max_element(cover.samples().begin(), cover.samples().end()), 1);
    ASSERT_EQ(*std::min_element(cover.samples().begin(), cover.samples().end()), 0);
  }
  EXPECT_EQ(film.boxes().data(), room);
  EXPECT_EQ(count_of(film.boxes()), movie.motion.sprites->most_boxes());
  EXPECT_TRUE(film.cover_at(0.25) == DotFilm(movie).cover_at(0.25));
}

TEST(Dots, HaveTheirContrastOnTheirAxisAndLieOnTheSurround) {
  const BareStimulus dots =
      dots_with(R"("count": 1, "size_deg": 1, "dot_size_deg": 0.2, "axis": "cr2", "contrast": -0.4)");
  const Image light = dots.render().side(false).light_at(0.1, dots.context());
  EXPECT_NEAR(Moments::of(dots.contrast(light, Axis::kCr2)).sum, -0.4 * kPi * 36, 0.01);
  EXPECT_NEAR(root_mean_square(dots.contrast(light)), 0, 1e-6);
}

TEST(Dots, AreFreshAsOftenAsAskedAndTheHashFollowsEveryKey) {
  const auto hash = [](const std::string& refresh, int trial, int patch, int seed = 1) {
    const BareStimulus dots = dots_with(fmt::format(R"("size_deg": 1, "seed": {}{})", seed, refresh));
    return hash_of(dots.kind().render(dots.kind().reseeded(dots.settings(), trial, patch), dots.context()));
  };
  EXPECT_NE(hash("", 1, 2), hash("", 1, 3));
  EXPECT_NE(hash("", 1, 2), hash("", 1, 2, 7));
  EXPECT_EQ(hash(R"(, "refresh": "trial")", 1, 2), hash(R"(, "refresh": "trial")", 1, 3));
  EXPECT_NE(hash(R"(, "refresh": "trial")", 1, 2), hash(R"(, "refresh": "trial")", 4, 2));
  EXPECT_EQ(hash(R"(, "refresh": "never")", 1, 2), hash(R"(, "refresh": "never")", 4, 5));

  const BareStimulus dots = dots_with(R"("size_deg": 1, "noise": "walk")");
  const Json changes =
      json(R"({"coherence": 0.51, "direction_deg": 1, "speed_deg_s": 5, "lifetime_s": null, "count": 99,
      "dot_size_deg": 0.09, "contrast": 0.7, "axis": "cr1", "noise": "position", "step_s": 0.1, "size_deg": 1.1})");
  for (const std::string& key : changes.keys())
    EXPECT_NE(hash_of(dots.render_with(key, changes[key])), hash_of(dots.render())) << key;
  const StimulusPair none = dots.render_with("coherence", 0);
  EXPECT_EQ(hash_of(none.test_motion, 0), hash_of(none.reference_motion, 0));
}

TEST(Dots, OnlyTheirOwnSignOfContrastMustFitTheGamut) {
  // The background is 20 cd/m² and white is 100, so contrasts from -1 to 4 fit.
  const auto verdict = [](double contrast) {
    const BareStimulus dots = dots_with(fmt::format(R"("size_deg": 1, "count": 5, "contrast": {})", contrast));
    return refusal([&] { require_in_gamut(dots.kind(), dots.settings(), dots.context(), {"coherence", 0, 1}, "one"); });
  };
  for (const double contrast : {-0.9, 0.9, 3.9}) EXPECT_EQ(verdict(contrast), "no refusal") << contrast;
  EXPECT_THAT(verdict(4.1), AllOf(HasSubstr("stimulus.contrast"), testing::ContainsRegex("is (3.99|4)\\.")));
  EXPECT_THAT(verdict(-1.1), AllOf(HasSubstr("stimulus.contrast"), testing::ContainsRegex("is -(0.999|1)\\.")));
}

TEST(Dots, WhatThePixelsOrTheRefreshCannotShowIsRefused) {
  EXPECT_THAT(refusal([] { dots_with(R"("dot_size_deg": 0.025)").render(); }),
              AllOf(HasSubstr("stimulus.dot_size_deg"), HasSubstr("1.5 pixels"), HasSubstr("0.0334 degrees"),
                    HasSubstr("134 cm")));
  EXPECT_THAT(refusal([] { dots_with(R"("dot_size_deg": 1.1)").render(); }), HasSubstr("no room to move"));
  EXPECT_THAT(refusal([] { dots_with(R"("size_deg": 19)").render(); }), HasSubstr("does not fit on the screen"));
  const auto too_fast = [](const std::string& keys, double refresh_hz) {
    Strings places;
    for (const RefreshLimit& limit : dots_with(keys).render().refresh_limits) {
      if (refresh_hz <= limit.refresh_hz) places.push_back(limit.place.key);
    }
    return places;
  };
  EXPECT_THAT(too_fast(R"("lifetime_s": 0.033, "noise": "walk", "speed_deg_s": 110)", 59.94), ElementsAre());
  EXPECT_THAT(too_fast(R"("lifetime_s": 0.03)", 60), ElementsAre("stimulus.lifetime_s"));
  EXPECT_THAT(too_fast(R"("speed_deg_s": 120)", 60), ElementsAre("stimulus.speed_deg_s"));
  EXPECT_THAT(too_fast(R"("noise": "position")", 50), ElementsAre("stimulus.step_s"));
}

}  // namespace
}  // namespace limen::test
