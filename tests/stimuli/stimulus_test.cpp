#include <algorithm>

#include "core/formats/image_files.h"
#include "core/random.h"
#include "core/video_frame.h"
#include "stimuli/gamut.h"
#include "tests/support/studies.h"
#include "vision/subband.h"

namespace limen::test {
namespace {

Plan stimulus_plan(const std::string& stimulus, const std::string& file = "protocol.json") {
  return plan_for(R"({"procedure": {"max_level": 0.2}, "stimulus": )" + stimulus + "}", nominal_profile({800, 600}),
                  file);
}

Vector3 contrasts_at(const Plan& plan, const Image& guns, int x, int y) {
  return plan.context().axes().contrasts({guns.at(x, y, 0), guns.at(x, y, 1), guns.at(x, y, 2)});
}

TEST(Subband, TheTestIsTheReferenceWithItsContrastQuantised) {
  const Plan plan = stimulus_plan(
      R"({"rms_contrast": 0.08, "edge_deg": 0, "cr1": {"contrast": 0.03, "frequency_cpd": 2}, "cr2.contrast": -0.2})");
  const StimulusPair pair = plan.stimulus(0, 0.05);
  const int centre = pair.test->width() / 2;
  double squares = 0;
  for (int y = centre - 40; y < centre + 40; ++y) {
    for (int x = centre - 40; x < centre + 40; ++x) {
      const Vector3 reference = contrasts_at(plan, *pair.reference, x, y);
      const Vector3 test = contrasts_at(plan, *pair.test, x, y);
      squares += square(reference[0]);
      ASSERT_NEAR(std::remainder(test[0], 0.05), 0, 1e-5);
      ASSERT_LE(std::abs(test[0] - reference[0]), 0.025 + 1e-5);
      ASSERT_NEAR(test[1], reference[1], 1e-6);
      ASSERT_NEAR(test[2], -0.2, 1e-5);
    }
  }
  EXPECT_NEAR(std::sqrt(squares) / 80, 0.08, 0.02);
  EXPECT_NEAR(contrasts_at(plan, *pair.test, 0, 0)[2], 0, 1e-6);
}

TEST(Subband, MaskersTurnCounterClockwiseAndFadeAsARaisedCosine) {
  const Plan plan = stimulus_plan(
      R"({"rms_contrast": 0.05, "edge_deg": 0.5, "cr1": {"contrast": -0.04, "frequency_cpd": 1.5, "orientation_deg": 30, "phase_deg": 90}})");
  const SharedImage image = plan.stimulus(0, 0.01).reference;
  const double ppd = 2 * 6 * 600 * std::tan(radians(0.5));
  for (int y = 0; y < image->height(); y += 7) {
    for (int x = 0; x < image->width(); x += 5) {
      const double right = (x - (image->width() - 1) / 2.0) / ppd;
      const double up = ((image->height() - 1) / 2.0 - y) / ppd;
      const double window = (1 + std::cos(kPi * std::clamp(2 * std::hypot(right, up) - 1, 0.0, 1.0))) / 2;
      EXPECT_NEAR(contrasts_at(plan, *image, x, y)[1],
                  -0.04 * window * std::cos(2 * kPi * 1.5 * (right * std::cos(radians(30)) + up / 2) + kPi / 2), 1e-6);
    }
  }
}

TEST(Subband, APictureIsDecodedToLightAndItsEdgesDoNotWrapIntoThePatch) {
  // A ramp, which wraps as a cliff, under a grating of 10% at the peak of ring III.
  const double ppd = 2 * 6 * 600 * std::tan(radians(0.5));
  const auto grating = [&](int x) { return 0.1 * std::cos(2 * kPi * 8.5 * (x - 69.5) / ppd); };
  CodeImage codes({140, 140}, 3);
  for (std::size_t i = 0; i < codes.samples().size(); ++i) {
    const int x = static_cast<int>(i / 3 % 140);
    codes.samples()[i] = nearest_int(1023 * srgb_from_linear(0.3 * (1 + grating(x) + (x - 69.5) / 140)));
  }
  const Folder folder;
  write_png(folder / "ramp.png", codes, 10);
  const Plan plan = stimulus_plan(R"({"texture": "ramp.png", "edge_deg": 0})", folder / "protocol.json");
  const SharedImage image = plan.stimulus(0, 0.01).reference;
  for (int x = 4; x < image->width() - 4; ++x)
    EXPECT_NEAR(contrasts_at(plan, *image, x, 63)[0], grating(x + 7), 0.015) << x;
}

TEST(Subband, KeepingTheWholePictureShowsTheTextureAndRefilteringSoftensTheError) {
  const Plan whole = stimulus_plan(R"({"keep": "whole", "texture_gain": 0.3, "band": "II,1"})");
  const Plan other_band = stimulus_plan(R"({"keep": "whole", "texture_gain": 0.3, "band": "III,4"})");
  EXPECT_NEAR(whole.stimulus(0, 0.1).reference->at(60, 70, 1), other_band.stimulus(0, 0.1).reference->at(60, 70, 1),
              1e-6);
  const auto sharpest = [](const char* stimulus) {
    const StimulusPair pair = stimulus_plan(stimulus).stimulus(0, 0.1);
    const auto error = [&](int x) { return pair.test->at(x, 63, 1) - pair.reference->at(x, 63, 1); };
    float most = 0;
    for (int x = 1; x < pair.test->width(); ++x) most = std::max(most, std::abs(error(x) - error(x - 1)));
    return most;
  };
  EXPECT_LT(sharpest(R"({"band": "II,1", "rms_contrast": 0.08, "refilter": true})"),
            sharpest(R"({"band": "II,1", "rms_contrast": 0.08})") / 4);
}

TEST(Subband, PropertyTheRangeOfTheQuantiserHoldsEveryStepAndIsReached) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed, "steps");
    const double contrast = random.uniform(-0.5, 0.5);
    const double low = random.uniform(0.002, 0.1);
    const double high = low * random.uniform(1, 10);
    double least = kInfinity;
    double most = -kInfinity;
    for (int i = 0; i <= 5000; ++i) {
      const double step = std::lerp(low, high, i / 5000.0);
      least = std::min(least, step * std::round(contrast / step));
      most = std::max(most, step * std::round(contrast / step));
    }
    EXPECT_NEAR(quantised_range(contrast, low, high).first, least, 1e-3);
    EXPECT_NEAR(quantised_range(contrast, low, high).second, most, 1e-3);
  }
}

TEST(Gamut, ASumThatClipsIsRefusedWithAContrastThatFitsAtEveryLevel) {
  const auto protocol = [](const std::string& contrast) {
    return R"({"stimulus": {"rms_contrast": 0.08, "cr1": {"frequency_cpd": 3, "contrast": )" + contrast + "}}}";
  };
  ASSERT_LT(0.14, ColourAxes(nominal_profile(), 14.8, {}).largest_contrast(Axis::kCr1));
  const std::string message = refusal([&] { plan_for(protocol("0.14")); });
  ASSERT_THAT(message, HasSubstr("protocol.json:1: stimulus.cr1.contrast: 0.14 leaves this display's gamut (red gun"));
  std::string largest = words(message).back();
  largest.pop_back();
  const Plan fitting = plan_for(protocol(largest));
  for (int i = 1; i <= 320; ++i) EXPECT_FALSE(gun_out_of_gamut(*fitting.stimulus(0, i / 1000.0).test));
  EXPECT_THAT(refusal([&] { plan_for(protocol(std::to_string(1.03 * parse_number(largest).value()))); }),
              HasSubstr("gamut"));
}

TEST(Grating, TheTestAddsItsTargetToThePedestalAndAGaborFallsAsAGaussian) {
  const Plan plan = plan_for(
      R"({"procedure": {"max_level": 0.05}, "stimulus": {"type": "gabor", "axis": "cr1", "frequency_cpd": 0, "sigma_deg": 0.3,
                                 "pedestal": {"axis": "a", "contrast": 0.2}}})");
  const StimulusPair pair = plan.stimulus(0, 0.03);
  const double gaussian =
      std::exp(-(square(20.5) + square(0.5)) / square(0.3 * plan.context().geometry().down_ppd) / 2);
  EXPECT_NEAR(contrasts_at(plan, *pair.reference, 83, 63)[0], 0.2 * gaussian, 1e-6);
  EXPECT_NEAR(contrasts_at(plan, *pair.reference, 83, 63)[1], 0, 1e-6);
  EXPECT_NEAR(contrasts_at(plan, *pair.test, 83, 63)[1], 0.03 * gaussian, 1e-6);
}

TEST(NoisyTexture, TheNoiseHasTheContrastAskedFor) {
  const Plan plan =
      stimulus_plan(R"({"type": "noisy_texture", "texture": {"type": "pink_noise"}, "noise.grain_px": 1})");
  const StimulusPair pair = plan.stimulus(0, 0.05);
  const Image added = make_image({60, 60}, [&](int x, int y) {
    return contrasts_at(plan, *pair.test, x + 33, y + 33)[0] - contrasts_at(plan, *pair.reference, x + 33, y + 33)[0];
  });
  EXPECT_NEAR(root_mean_square(added), 0.05, 0.0015);
}

}  // namespace
}  // namespace limen::test
