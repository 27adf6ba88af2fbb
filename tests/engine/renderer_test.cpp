#include "engine/renderer.h"

#include <algorithm>

#include "booth/scenes.h"
#include "calibration/colorimetry.h"
#include "core/random.h"
#include "stimuli/media.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/frames/planes.h"
#include "tests/engine/bench.h"
#include "tests/support/generated_data.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// `texture` is JSON.
void expect_light_as_requested(const DisplayProfile& crt, const std::string& texture) {
  for (const DisplayProfile& profile : {crt, nominal_profile()}) {
    const Plan plan = plan_for(R"({"stimulus": {"texture": )" + texture + R"(, "rms_contrast": 0.08,
      "cr1": {"contrast": 0.04, "frequency_cpd": 3, "orientation_deg": 90}, "cr2": {"contrast": 0.2, "frequency_cpd": 1, "orientation_deg": 90}}})",
                               profile);
    const ColourAxes& axes = plan.context().axes();
    const SharedImage asked = plan.stimulus(0, 0.05).test;
    Bench bench(profile, {400, 300});
    bench.renderer.set_patch(0, *asked);
    const CodeImage codes =
        bench.draw({.surround = surround_of(plan), .patches = {{0, {20, 30, asked->width(), asked->height()}}}});
    Vector3 products;
    Vector3 squares;
    Vector3 leaks;
    for (int y = 0; y < asked->height(); ++y) {
      for (int x = 0; x < asked->width(); ++x) {
        const Vector3 wanted = axes.contrasts({asked->at(x, y, 0), asked->at(x, y, 1), asked->at(x, y, 2)});
        const Vector3 seen = axes.contrasts(bench.guns(codes, 20 + x, 30 + y));
        for (int k = 0; k < 3; ++k) {
          products[k] += wanted[k] * seen[k];
          squares[k] += square(wanted[k]);
          leaks[k] += wanted[k] * (seen[0] - wanted[0]);
        }
      }
    }
    EXPECT_NEAR(products[0] / squares[0], 1, 0.01);
    for (const int k : {1, 2}) {
      EXPECT_NEAR(products[k] / squares[k], 1, 0.02);
      EXPECT_LT(std::abs(leaks[k] / squares[k]) * (k == 1 ? 0.04 : 0.2), 0.001);
    }
    double surround = 0;
    for (int i = 0; i < 100 * 300; ++i)
      surround += profile.luminance(bench.guns(codes, 300 + i % 100, i / 100)) / (100 * 300);
    EXPECT_NEAR(surround, 14.8, 0.005);  // So there is no seam.
  }
}

TEST(Renderer, LightFromReadBackPixelsMatchesTheRequestOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_light_as_requested(crt_profile("crt_2000"), Json(data_path("images/gravel.png")).dump());
}

TEST(Renderer, LightFromReadBackPixelsMatchesTheRequestOnGeneratedData) {
  expect_light_as_requested(spectral_profile(generated_path("displays/crt")), R"({"type": "dead_leaves"})");
}

TEST(Renderer, TheEnvelopeActsOnLinearLight) {
  Bench bench(nominal_profile(), {64, 64});
  bench.renderer.set_patch(1, Image({64, 64}, 3, 0.9F));
  const CodeImage codes = bench.draw({.surround = {{0.1, 0.1, 0.1}}, .patches = {{1, {0, 0, 64, 64}, 0.25}}});
  EXPECT_NEAR(mean_of(make_image({64, 64}, [&](int x, int y) { return linear_from_srgb(codes.at(x, y, 2) / 255.0); })),
              0.3, 2e-4);
}

TEST(Renderer, DitherIsFreshOrFixedOrAbsentAsAsked) {
  for (const Dither dither : {Dither::kTemporal, Dither::kStatic, Dither::kOff}) {
    Bench bench(nominal_profile(), {64, 32}, 8, dither);
    bench.renderer.set_patch(0, Image({32, 32}, 3, static_cast<float>(linear_from_srgb(100.4 / 255))));
    Scene scene{.patches = {{0, {0, 0, 32, 32}}, {0, {32, 0, 32, 32}}}};
    const CodeImage first = bench.draw(scene);
    EXPECT_EQ(bench.draw(scene), first);
    scene.frame_index = 1;
    EXPECT_EQ(bench.draw(scene) == first, dither != Dither::kTemporal);
    EXPECT_EQ(first.cropped({0, 0, 32, 32}) == first.cropped({32, 0, 32, 32}), dither == Dither::kOff);
    EXPECT_THAT(std::vector(first.samples().begin(), first.samples().end()),
                testing::Each(testing::AnyOf(100, dither == Dither::kOff ? 100 : 101)));
  }
}

TEST(Renderer, AnOddSizedPictureWithFourDifferentBordersReadsBackExactly) {
  Random random(1, "picture");
  std::array<CodeImage, 3> planes;
  for (int c = 0; c < 3; ++c) {
    planes[c] = CodeImage({255, 257});
    for (int i = 0; i < 255 * 257; ++i) {
      const auto [y, x] = std::div(i, 255);
      planes[c].samples()[i] =
          y == 0 ? 255 - c : (y == 256 ? c : (x == 0 ? 60 + c : (x == 254 ? 120 + c : random.below(256))));
    }
  }
  const VideoFrame frame = frame_from_codes(planes, {.is_rgb = true});
  Bench bench(nominal_profile(), {400, 300}, 8, Dither::kOff);
  const Rect area = Rect::centred(200, 150, frame.size());
  bench.renderer.set_patch(0, light_of(frame, {Transfer::kSrgb}, bench.profile));
  for (const CodeImage& screen :
       {bench.show(frame), bench.show(frame, {Transfer::kSrgb}), bench.draw({.patches = {{0, area}}})}) {
    const CodeImage shown = screen.cropped(area);
    for (int i = 0; i < 255 * 257 * 3; ++i) ASSERT_EQ(shown.samples()[i], planes[i % 3].samples()[i / 3]) << i;
  }
}

TEST(Renderer, ColourBarsInEachMatrixAndRangeComeOutWithinOneCode) {
  const Folder folder;
  Bench bench(nominal_profile(), {128, 32});
  for (const auto& [matrix, kr, kb] :
       {std::tuple("smpte170m", 0.299, 0.114), {"bt709", 0.2126, 0.0722}, {"bt2020nc", 0.2627, 0.0593}}) {
    for (const auto& [range, format, bits] :
         {std::tuple("tv", "yuv420p", 8), {"pc", "yuv422p", 8}, {"tv", "yuv444p10le", 10}, {"pc", "yuv420p10le", 10}}) {
      const std::string path = ffmpeg(fmt::format("-f lavfi -i pal75bars=size=128x32:duration=0.08 -pix_fmt {0} -c:v "
                                                  "ffv1 -vf setparams=colorspace={1}:range={2} -color_range {2}",
                                                  format, matrix, range),
                                      folder / "bars.mkv");
      const VideoFrame frame = open_media_file(path, {})->first_frame();
      const CodeImage codes = bench.show(frame);
      const bool full = range == std::string("pc");
      const double scale = 1 << (bits - 8);
      for (int x = 8; x < 128; x += 16) {
        const double luma = full ? frame.code(0, x, 8) / (256 * scale - 1) : (frame.code(0, x, 8) / scale - 16) / 219;
        const auto chroma = [&](int plane) {
          return (frame.code(plane, x / frame.coding.chroma_step[0], 8) - 128 * scale) /
                 (full ? 256 * scale - 1 : 224 * scale);
        };
        const double red = luma + 2 * (1 - kr) * chroma(2);
        const double blue = luma + 2 * (1 - kb) * chroma(1);
        const std::array rgb{red, (luma - kr * red - kb * blue) / (1 - kr - kb), blue};
        for (int c = 0; c < 3; ++c)
          EXPECT_NEAR(codes.at(x, 16, c), 255 * std::clamp(rgb[c], 0.0, 1.0), 1)
              << matrix << " " << range << " " << format;
      }
    }
  }
}

TEST(Renderer, TheVideoShaderMatchesItsPlainTwinForEveryCurveAndSiting) {
  const Folder folder;
  DisplayProfile profile = nominal_profile();
  Bench bench(profile, {64, 48}, 10);
  const std::string path = ffmpeg("-f lavfi -i testsrc2=size=64x48:duration=0.08", folder / "a.y4m");
  const Matrix3 narrowing = profile.xyz_from_guns.inverse() * xyz_from_rgb(kBt601Primaries525, kD65.xyz(100));
  for (const char* siting : {"left", "centre", "top_left"}) {
    const VideoFrame frame = open_media_file(path, {.chroma_siting = siting})->first_frame();
    for (const FrameRendering& rendering : {FrameRendering{Transfer::kSrgb}, {Transfer::kBt1886, 0.06, narrowing}}) {
      const Image light = light_of(frame, rendering, profile);
      const CodeImage codes = bench.show(frame, rendering);
      for (int i = 0; i < 64 * 48 * 3; ++i)
        ASSERT_NEAR(bench.guns(codes, i / 3 % 64, i / 3 / 64)[i % 3], light.samples()[i], 0.012) << siting;
    }
  }
  const FrameRendering bt1886{Transfer::kBt1886};
  EXPECT_NEAR(bt1886.linear(0.5), std::pow(0.5, 2.4), 1e-12);
}

}  // namespace
}  // namespace limen::test
