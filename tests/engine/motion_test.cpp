#include <GL/gl.h>

#include <complex>
#include <set>

#include "core/random.h"
#include "stimuli/media/frames/planes.h"
#include "stimuli/movie.h"
#include "tests/engine/bench.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

constexpr Vector3 kGammas{1.8, 2.6, 2.2};
constexpr Vector3 kMeanGuns{0.22, 0.3, 0.26};
constexpr Rect kGratingArea{7, 5, 96, 96};

DisplayProfile power_law_display() {
  DisplayProfile profile = nominal_profile();
  for (int gun = 0; gun < 3; ++gun) {
    std::vector<double> outputs(GunCurve::kSamples);
    for (int code = 0; code < GunCurve::kSamples; ++code) outputs[code] = std::pow(code / 255.0, kGammas[gun]);
    profile.curves[gun] = GunCurve(outputs);
  }
  return profile;
}

Image flat_light(Size size, Vector3 guns = kMeanGuns) {
  Image light(size, 3);
  for (std::size_t i = 0; i < light.samples().size(); ++i) light.samples()[i] = static_cast<float>(guns[i % 3]);
  return light;
}

/// A whole number of cycles across and down the patch, so that one term of a Fourier series measures it.
struct PlaneWave {
  int across;
  int down;
  double phase = 0;

  double angle(int x, int y) const { return 2 * kPi * (across * x + down * y) / kGratingArea.width; }
  Oscillation oscillation(Vector3 direction, double drift_hz, double flicker_hz) const {
    const auto part = [&](double lag) {
      return shared(make_image(kGratingArea.size(), [&](int x, int y) { return std::cos(angle(x, y) + phase - lag); }));
    };
    return {part(0), drift_hz == 0 ? nullptr : part(kPi / 2), direction, drift_hz, flicker_hz};
  }
  /// The contrast and the phase of one channel's light.
  std::complex<double> measure(const CodeImage& codes, int gun, Rect area = kGratingArea,
                               double full_code = 255) const {
    std::complex<double> sum;
    double total = 0;
    for (int y = 0; y < area.height; ++y) {
      for (int x = 0; x < area.width; ++x) {
        const double light = std::pow(codes.at(area.x + x, area.y + y, gun) / full_code, kGammas[gun]);
        sum += std::polar(light, -angle(x, y));
        total += light;
      }
    }
    return 2.0 * sum / total;
  }
};

void expect_wave(std::complex<double> seen, double contrast, double phase) {
  EXPECT_NEAR(std::abs(seen) / contrast, 1, 0.01);
  EXPECT_NEAR(std::remainder(std::arg(seen) - phase, 2 * kPi) / (2 * kPi), 0, 0.01);
}

TEST(Motion, ADriftingGratingHasItsPhaseAndContrastInEveryFrame) {
  Bench bench(power_law_display(), {110, 104});
  for (const auto& [wave, drift_hz, contrast] : {std::tuple(PlaneWave{4, 0, 0.3}, 4.0, 0.5),
                                                 {{0, 7, -1}, -7.5, 0.9},
                                                 {{5, 3, 2}, 0.7, 0.05},
                                                 {{-9, 20, 0}, -23.0, 0.2}}) {
    bench.renderer.set_patch(3, flat_light(kGratingArea.size()),
                             {{wave.oscillation(contrast * kMeanGuns, drift_hz, 0)}});
    for (int step = 0; step < 24; ++step) {
      const int frame = step < 20 ? step : 300'000 + step;  // The last are over an hour in.
      const double time_s = frame / 75.0;
      SCOPED_TRACE(fmt::format("{} Hz, frame {}", drift_hz, frame));
      const CodeImage codes =
          bench.draw({.surround = {kMeanGuns}, .patches = {{3, kGratingArea, 1, time_s}}, .frame_index = frame});
      for (int gun = 0; gun < 3; ++gun)
        expect_wave(wave.measure(codes, gun), contrast, wave.phase - 2 * kPi * drift_hz * time_s);
    }
  }
}

TEST(Motion, CounterphaseFlickerFollowsACosineAndStaysInPlace) {
  Bench bench(power_law_display(), {110, 104});
  const PlaneWave wave{3, -6, 0.8};
  bench.renderer.set_patch(0, flat_light(kGratingArea.size()), {{wave.oscillation(0.4 * kMeanGuns, 0, 7)}});
  for (int frame = 0; frame < 20; ++frame) {
    const CodeImage codes = bench.draw({.patches = {{0, kGratingArea, 1, frame / 60.0}}, .frame_index = frame});
    const std::complex<double> wanted = std::cos(2 * kPi * 7 * frame / 60) * std::polar(0.4, 0.8);
    EXPECT_LT(std::abs(wave.measure(codes, 1) - wanted), 0.001) << frame;
  }
}

TEST(Motion, EachGunFollowsAChromaticDirection) {
  Bench bench(power_law_display(), {110, 104});
  const PlaneWave wave{6, 2};
  bench.renderer.set_patch(0, flat_light(kGratingArea.size()), {{wave.oscillation({0.11, -0.03, 0}, 3, 0)}});
  for (int frame = 0; frame < 10; ++frame) {
    const CodeImage codes = bench.draw({.patches = {{0, kGratingArea, 1, frame / 60.0}}, .frame_index = frame});
    expect_wave(wave.measure(codes, 0), 0.5, -2 * kPi * 3 * frame / 60);
    expect_wave(wave.measure(codes, 1), 0.1, kPi - 2 * kPi * 3 * frame / 60);
    EXPECT_LT(std::abs(wave.measure(codes, 2)), 0.0005);
  }
}

TEST(Motion, TheMostOscillationsAddToAStillPatternAndOneMoreIsRefused) {
  Bench bench(power_law_display(), {110, 104});
  const PlaneWave still{1, 1};
  Image steady = flat_light(kGratingArea.size());
  for (int i = 0; i < 96 * 96 * 3; ++i)
    steady.samples()[i] *= static_cast<float>(1 + 0.15 * std::cos(still.angle(i / 3 % 96, i / 3 / 96)));
  Motion motion;
  for (int i = 0; i < Motion::kMostOscillations; ++i)
    motion.oscillations.push_back(PlaneWave{2 + i, -i}.oscillation(0.1 * kMeanGuns, i - 3, i % 2));
  bench.renderer.set_patch(0, steady, motion);
  const CodeImage codes = bench.draw({.patches = {{0, kGratingArea, 1, 0.11}}});
  expect_wave(still.measure(codes, 0), 0.15, 0);
  for (int i = 0; i < Motion::kMostOscillations; ++i) {
    expect_wave(PlaneWave{2 + i, -i}.measure(codes, 0), 0.1 * std::cos(2 * kPi * (i % 2) * 0.11),
                -2 * kPi * (i - 3) * 0.11);
  }
  EXPECT_THROW(bench.renderer.set_patch(0, flat_light({95, 96}), motion), std::runtime_error);
  motion.oscillations.push_back(motion.oscillations[0]);
  EXPECT_THROW(bench.renderer.set_patch(0, steady, motion), std::runtime_error);
}

TEST(Motion, AFaintGratingSurvivesInOnePatternWithAStrongOne) {
  Bench bench(power_law_display(), {110, 104}, 10);
  const PlaneWave faint{7, 2, 1};
  const PlaneWave strong{3, -5};
  const auto sum = [&](double lag) {
    return shared(make_image(kGratingArea.size(), [&](int x, int y) {
      return 0.002 * std::cos(faint.angle(x, y) + 1 - lag) + 0.9 * std::cos(strong.angle(x, y) - lag);
    }));
  };
  const SharedImage nothing = shared(Image(kGratingArea.size()));
  bench.renderer.set_patch(0, flat_light(kGratingArea.size()),
                           {{{sum(0), sum(kPi / 2), kMeanGuns, 5}, {nothing, nullptr, kMeanGuns, 0, 3}}});
  std::complex<double> mean;
  for (int frame = 0; frame < 48; ++frame) {
    const CodeImage codes = bench.draw({.patches = {{0, kGratingArea, 1, frame / 60.0}}, .frame_index = frame});
    mean += faint.measure(codes, 1, kGratingArea, 1023) * std::polar(1.0 / 48, 2 * kPi * 5 * frame / 60);
  }
  expect_wave(mean, 0.002, 1);
}

TEST(Motion, EachViewOfAnImageHasItsOwnTimeAndEnvelope) {
  Bench bench(power_law_display(), {200, 104});
  const PlaneWave wave{5, 0};
  bench.renderer.set_patch(0, flat_light(kGratingArea.size()), {{wave.oscillation(0.8 * kMeanGuns, 2, 0)}});
  const Rect second{104, 0, 96, 96};
  const CodeImage codes =
      bench.draw({.surround = {kMeanGuns}, .patches = {{0, kGratingArea, 0.25, 0.1}, {0, second, 0.5, 0.3}}});
  expect_wave(wave.measure(codes, 2), 0.2, -2 * kPi * 0.2);
  expect_wave(wave.measure(codes, 2, second), 0.4, -2 * kPi * 0.6);
}

TEST(Motion, NoTwoViewsShareTheirDitherInAnyFrame) {
  Bench bench(nominal_profile(), {20 * 8, 8});
  bench.renderer.set_patch(0, Image({8, 8}, 3, static_cast<float>(linear_from_srgb(100.5 / 255))));
  Scene scene;
  for (int view = 0; view < 20; ++view) scene.patches.push_back({0, {8 * view, 0, 8, 8}});
  std::set<std::vector<int>> patterns;
  for (; scene.frame_index < 3; ++scene.frame_index) {
    const CodeImage codes = bench.draw(scene);
    for (const PatchView& view : scene.patches) {
      const CodeImage part = codes.cropped(view.area);
      patterns.emplace(part.samples().begin(), part.samples().end());
    }
  }
  EXPECT_EQ(patterns.size(), 60);
}

/// Light and dark boxes of many sizes, which overlap, jump and come and go.
class JumpingBoxes : public Sprites {
 public:
  Vector3 direction() const override { return {0.2, -0.1, 0.15}; }
  int most_boxes() const override { return 30; }
  std::uint64_t hash() const override { return 1; }
  void draw(double time_s, Image& cover, std::vector<Rect>& boxes) const override {
    for (const Rect box : boxes) fill(cover, box, 0);
    boxes.clear();
    Random random(nearest_int(1000 * time_s), "boxes");
    for (int count = nearest_int(60 * time_s) % 4 * 10; count > 0; --count) {
      const Size size{1 + random.below(20), 1 + random.below(20)};
      boxes.push_back({random.below(cover.width() - size.width + 1), random.below(cover.height() - size.height + 1),
                       size.width, size.height});
      fill(cover, boxes.back(), random.uniform(-1, 1));
    }
  }

 private:
  static void fill(Image& cover, Rect box, double value) {
    for (int y = 0; y < box.height; ++y) {
      for (int x = 0; x < box.width; ++x)
        cover.at(box.x + x, box.y + y) = static_cast<float>(value * (2 + (x + 2 * y) % 3) / 4);
    }
  }
};

/// Every pixel is one of the two codes that lie on either side of the light.
void expect_view_as_movie(const CodeImage& codes, const PatchView& view, const Movie& movie, Vector3 surround) {
  const DisplayProfile profile = power_law_display();
  const StimulusContext context(profile, Geometry::at_distance(profile, 60), ColourAxes(profile, 20, {}), ".");
  const Image light = movie.light_at(view.time_s, context);
  for (int i = 0; i < count_of(light.samples()); ++i) {
    const auto [y, x] = std::div(i / 3, light.width());
    const double wanted = std::lerp(surround[i % 3], light.samples()[i], view.envelope);
    ASSERT_NEAR(codes.at(view.area.x + x, view.area.y + y, i % 3), 255 * std::pow(wanted, 1 / kGammas[i % 3]), 1.01)
        << x << ", " << y << " at " << view.time_s << " s";
  }
}

TEST(Motion, SpritesMatchTheirPlainTwinAndLeaveNothingBehind) {
  Bench bench(power_law_display(), {200, 80});
  const Size size{91, 67};
  const Movie movie{shared(flat_light(size)), {.sprites = std::make_shared<JumpingBoxes>()}};
  bench.renderer.set_patch(0, *movie.steady, movie.motion);
  for (const Vector3 surround : {kMeanGuns, Vector3(0.5, 0.1, 0.4)}) {
    for (const int frame : {0, 1, 2, 3, 4, 7, 7, 2}) {
      const Scene scene{.surround = {surround},
                        .patches = {{0, {3, 9, 91, 67}, 1, frame / 60.0}, {0, {100, 2, 91, 67}, 0.6, frame / 30.0}}};
      const CodeImage codes = bench.draw(scene);
      for (const PatchView& view : scene.patches) expect_view_as_movie(codes, view, movie, surround);
    }
  }
}

TEST(Motion, BetweenSpritesTheSurroundIsUntouchedAndOnThemTheDitherIsFresh) {
  Bench bench(power_law_display(), {1000, 700});
  const auto sprites = std::make_shared<JumpingBoxes>();
  const Rect area{11, 6, 983, 691};
  bench.renderer.set_patch(0, flat_light(area.size()), {.sprites = sprites});
  const CodeImage blank = bench.draw({.surround = {kMeanGuns}});
  Scene scene{.surround = {kMeanGuns}, .patches = {{0, area, 1, 0.05}}};
  const CodeImage codes = bench.draw(scene);
  Image cover(area.size());
  std::vector<Rect> boxes;
  sprites->draw(0.05, cover, boxes);
  CodeImage expected = blank;
  for (const Rect box : boxes) {
    for (int i = 0; i < 3 * box.width * box.height; ++i) {
      const int x = box.x + i / 3 % box.width;
      const int y = box.y + i / 3 / box.width;
      const int gun = i % 3;
      const int code = expected.at(area.x + x, area.y + y, gun) = codes.at(area.x + x, area.y + y, gun);
      const double light = kMeanGuns[gun] + cover.at(x, y) * sprites->direction()[gun];
      ASSERT_NEAR(code, 255 * std::pow(light, 1 / kGammas[gun]), 1.01);
    }
  }
  EXPECT_TRUE(codes == expected);
  scene.frame_index = 1;
  EXPECT_FALSE(bench.draw(scene) == codes);
}

TEST(Motion, SpritesHideWhatIsUnderTheirPatchAndAddToItsOtherParts) {
  Bench bench(power_law_display(), {110, 104});
  const Movie plain{shared(flat_light(kGratingArea.size())), {.sprites = std::make_shared<JumpingBoxes>()}};
  Movie drifting = plain;
  drifting.motion.oscillations = {PlaneWave{3, 1}.oscillation({0.01, 0.1, 0.05}, 2, 0)};
  Movie textured = plain;
  Image steady = *plain.steady;
  steady.at(95, 95, 2) = 0.7F;
  textured.steady = shared(steady);
  bench.renderer.set_patch(0, flat_light({20, 20}, {1, 1, 1}));
  for (const Movie& movie : {plain, drifting, textured, Movie{plain.steady}}) {
    bench.renderer.set_patch(1, *movie.steady, movie.motion);
    const PatchView view{1, kGratingArea, 0.8, 0.05};
    expect_view_as_movie(bench.draw({.surround = {kMeanGuns}, .patches = {view}}), view, movie, kMeanGuns);
    expect_view_as_movie(bench.draw({.surround = {kMeanGuns}, .patches = {{0, {0, 0, 20, 20}}, view}}), view, movie,
                         kMeanGuns);
    expect_view_as_movie(bench.draw({.surround = {kMeanGuns, true}, .patches = {view}}), view, movie, kMeanGuns);
  }
}

TEST(Motion, TwoFrameSlotsKeepTheirOwnPicturesCodingsAndCurves) {
  Bench bench(power_law_display(), {100, 40}, 8, Dither::kOff);
  const auto flat_frame = [](Size size, int code, int bits) {
    const CodeImage plane(size, 1, code);
    return frame_from_codes({plane, plane, plane}, {.bits = bits, .is_rgb = true});
  };
  const Scene scene{.frames = {{5, {0, 0, 30, 20}}, {0, {40, 0, 24, 40}}, {2, {70, 0, 8, 8}}}};
  bench.renderer.set_frame(flat_frame({8, 8}, 77, 8), {}, 2);
  for (int frame = 0; frame < 4; ++frame) {
    bench.renderer.set_frame(flat_frame({30, 20}, 100 + 20 * frame, 8), {Transfer::kSrgb}, 5);
    if (frame % 2 == 0) bench.renderer.set_frame(flat_frame({24, 40}, 600 + 50 * frame, 10), {Transfer::kBt1886});
    const CodeImage codes = bench.draw(scene);
    EXPECT_NEAR(codes.at(29, 19, 0), 255 * std::pow(((100 + 20 * frame) / 255.0 + 0.055) / 1.055, 2.4 / 1.8), 0.51);
    EXPECT_NEAR(codes.at(63, 39, 1), 255 * std::pow((600 + 50 * (frame - frame % 2)) / 1023.0, 2.4 / 2.6), 0.51);
    EXPECT_EQ(codes.at(70, 0, 2), 77);
    EXPECT_EQ(codes.at(35, 10, 0), 0);
  }
}

int live_textures() {
  GLuint newest = 0;
  glGenTextures(1, &newest);
  glDeleteTextures(1, &newest);
  int count = 0;
  for (GLuint name = 1; name < newest + 100; ++name) count += glIsTexture(name);
  return count;
}

TEST(Motion, MemoryAndTexturesStayFlatOverThousandsOfTrials) {
  Bench bench(nominal_profile(), {32, 32});
  const auto sprites = std::make_shared<JumpingBoxes>();
  const auto run_trials = [&](int trials) {
    for (int trial = 0; trial < trials; ++trial) {
      const Size size{22 + trial % 5, 24};
      const SharedImage pattern = shared(Image(size, 1, 0.1F));
      const std::array<Motion, 3> motions{Motion{}, {{{pattern, pattern, kMeanGuns, 1}}}, {.sprites = sprites}};
      Scene scene{.surround = {kMeanGuns}};
      for (int image = 0; image <= trial % 4; ++image) {
        bench.renderer.set_patch(image, flat_light(size), motions[(trial + image) % 3]);
        scene.patches.push_back({image, {0, 0, size.width, size.height}, 1, 0.05});
      }
      bench.renderer.keep_patches(count_of(scene.patches));
      bench.renderer.draw(scene);
      bench.screen->swap();
    }
    return std::pair(live_textures(), allocated_mb());
  };
  const auto [early_textures, early_mb] = run_trials(300);
  const auto [late_textures, late_mb] = run_trials(2400);
  EXPECT_EQ(late_textures, early_textures);
  EXPECT_LT(late_mb - early_mb, 1);  // One patch left over from each trial would be 20 MB.

  bench.renderer.keep_patches(1);
  EXPECT_LT(live_textures(), late_textures);
  bench.renderer.draw({.patches = {{0, {0, 0, 8, 8}}}});
  EXPECT_THROW(bench.renderer.draw({.patches = {{1, {0, 0, 8, 8}}}}), std::runtime_error);
  bench.renderer.keep_patches(0);
  EXPECT_EQ(sprites.use_count(), 1);
}

}  // namespace
}  // namespace limen::test
