#include "core/formats/image_files.h"
#include "core/random.h"
#include "simulation/model.h"
#include "stimuli/layers/npy.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// A grey ramp on the left, and on the right a red texture.
CodeImage ramp_and_texture(int full_code = 255) {
  CodeImage picture({260, 150}, 3);
  Random random(2, "texture");
  Image grains = make_image({65, 38}, [&](int /*x*/, int /*y*/) { return random.uniform(-0.25, 0.25); });
  grains = resampled(grains, picture.size());
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      for (int i = 0; i < 3; ++i) {
        const double signal = x < 130 ? 0.3 + y / 500.0 : (i == 0 ? 0.7 : 0.4) + grains.at(x, y);
        picture.at(x, y, i) = static_cast<std::uint16_t>(nearest_int(full_code * signal));
      }
    }
  }
  return picture;
}

std::string saved_png(const Folder& folder, const std::string& name, const CodeImage& codes, int bits = 8) {
  write_png(folder / name, codes, bits);
  return folder / name;
}

Json seen_difference(const Folder& folder, const std::string& reference, const std::string& test,
                     const Strings& more = {}) {
  return limen_json(
      joined({"compare", reference, test, "--visibility", "--display", "nominal", "--out", folder / "map"},
             more))["visibility"];
}

double mean_in(const Image& image, Rect area) { return mean_of(image.cropped(area)); }

TEST(VisibilityMap, AgreesWithTheSameModelInSciPy) {
  const Folder folder;
  CodeImage codes = ramp_and_texture();
  const std::string reference = saved_png(folder, "reference.png", codes);
  for (std::uint16_t& code : codes.samples()) code = static_cast<std::uint16_t>(std::max(code / 12 * 12 + 6, 70));
  const std::string test = saved_png(folder, "test.png", codes);
  const std::string other =
      folder.put("other.json", R"({"type": "standard", "gain": 0.6, "pooling_exponent": 3.6, "window_ratio": 0.5,
      "masking_exponent": 0.8, "cross_band_masking": 0.3, "cr2_masking": 0.02, "colour_ceiling": 5, "cr1_facilitation": 0.4})");
  for (const auto& [model, heights] :
       {std::pair(other, "2.2"), std::pair(folder.put("standard.json", R"({"type": "standard"})"), "5")}) {
    const Json found =
        seen_difference(folder, reference, test, {"--model", model, "--distance-screen-heights", heights});
    const std::string printed = run_tool({kPython, "-B", source_path("benchmarks/visibility_twin.py"), reference, test,
                                          found["pixels_per_degree"].dump(), model, folder / "twin.npy"});
    EXPECT_NEAR(found["greatest"].number() / std::stod(printed), 1, 0.005);
    const Image twin = read_npy(folder / "twin.npy");
    Image error = read_npy(folder / "map/visibility.npy");
    add_to(error, twin, -1);
    EXPECT_LT(root_mean_square(error), 0.01 * root_mean_square(twin));
  }
}

TEST(VisibilityMap, ShowsWhereTheDifferenceIsAndWhereTextureHidesIt) {
  const Folder folder;
  CodeImage codes = ramp_and_texture();
  const std::string reference = saved_png(folder, "reference.png", codes);
  EXPECT_EQ(seen_difference(folder, reference, reference)["greatest"], 0);
  EXPECT_THAT(run_limen({"compare", reference, reference}).err, Not(HasSubstr("[ssim @")));
  for (int y = 20; y < 60; ++y) {
    for (int x = 0; x < 40 * 3; ++x) {
      for (const int left : {30, 180}) codes.row(y)[3 * left + x] += static_cast<std::uint16_t>(x / 18 % 2 * 8 - 4);
    }
  }
  const std::string test = saved_png(folder, "test.png", codes);
  const Json found = seen_difference(folder, reference, test);
  const Image map = read_npy(folder / "map/visibility.npy");
  EXPECT_GT(mean_in(map, {40, 30, 20, 20}), 1);
  EXPECT_LT(mean_in(map, {190, 30, 20, 20}), 0.5);
  EXPECT_LT(mean_in(map, {40, 120, 20, 20}), 0.1);
  EXPECT_THAT(found["visible_share"].number(), AllOf(testing::Gt(0.01), testing::Lt(0.1)));
  EXPECT_LT(seen_difference(folder, reference, test, {"--distance-cm", "800"})["greatest"].number(), 1);
}

TEST(VisibilityMap, RefusesAClipOrNoDisplay) {
  const Folder folder;
  const std::string clip = ffmpeg("-f lavfi -i testsrc=s=64x48:d=0.2 -pix_fmt yuv420p", folder / "clip.y4m");
  EXPECT_THAT(run_limen({"compare", clip, clip, "--visibility", "--display", "nominal", "--out", folder / "map"}).err,
              HasSubstr("is for still pictures"));
  EXPECT_THAT(run_limen({"quantise", clip, "--display", "nominal", "--out", folder / "map"}).err,
              HasSubstr("is for still pictures"));
  EXPECT_THAT(run_limen({"compare", clip, clip, "--visibility"}).err, HasSubstr("needs --display"));
  EXPECT_THAT(run_limen({"compare", clip, clip, "--display", "nominal"}).err, HasSubstr("needs --visibility"));
  EXPECT_THAT(refusal([&] {
                plan_for(fmt::format(R"({{"stimulus": {{"type": "media", "reference": "{}", "step_multiple": 1}},
                                        "procedure": {{"type": "dsis"}}}})",
                                     clip));
              }),
              HasSubstr("step_multiple: the visibility model is for still pictures"));
}

Json quantise(const Folder& folder, const std::string& picture, const std::string& multiple, const Strings& more = {}) {
  return limen_json(
      joined({"quantise", picture, "--display", "nominal", "--multiple", multiple, "--out", folder / multiple}, more));
}

TEST(Quantise, AStepOfZeroGivesThePictureBack) {
  const Folder folder;
  for (const int bits : {8, 16}) {
    const std::string picture = saved_png(folder, "picture.png", ramp_and_texture((1 << bits) - 1), bits);
    EXPECT_EQ(quantise(folder, picture, "0")["pictures"].items()[0]["saved_bits"], 0);
    EXPECT_EQ(limen_json({"compare", picture, folder / "0/quantised.png"})["identical"], true) << bits;
  }
}

TEST(Quantise, AMultipleOfOneIsAtThresholdAndTextureAndColourAllowLargerSteps) {
  const Folder folder;
  const std::string picture = saved_png(folder, "picture.png", ramp_and_texture());
  const Strings near{"--distance-screen-heights", "2.5"};
  const Json one = quantise(folder, picture, "1", near);
  const auto decibels = [&](const std::string& result, const Strings& more) {
    return 20 * std::log10(seen_difference(folder, picture, folder / result, joined(near, more))["greatest"].number());
  };
  EXPECT_NEAR(decibels("1/quantised.png", {}), 0, 0.5);
  const std::string plain =
      folder.put("plain.json", R"({"type": "standard", "cr1_masking": 0, "cr2_masking": 0, "cr1_facilitation": 0})");
  EXPECT_NEAR(decibels("1/quantised-without-colour.png", {"--model", plain}), 0, 0.5);
  EXPECT_THAT(one["warnings"].dump(), HasSubstr("unfitted"));

  const auto entropy = [](const Json& result, int row) {
    return result["pictures"].items()[row]["entropy_bits"].number();
  };
  EXPECT_LT(entropy(one, 0), entropy(one, 1));
  EXPECT_LT(entropy(quantise(folder, picture, "3", near), 0), entropy(one, 0));
  EXPECT_GT(decibels("3/quantised.png", {}), 6);
  const Image steps = read_npy(folder / "1/steps/III-1.npy");
  const int tenth = steps.width() / 10;
  EXPECT_GT(mean_in(steps, {7 * tenth, tenth, tenth, tenth}), 3 * mean_in(steps, {2 * tenth, tenth, tenth, tenth}));
}

TEST(Quantise, SaysWhenAPictureCannotBeBroughtToThreshold) {
  const Folder folder;
  for (const std::uint16_t code : {0, 120, 255}) {
    const Json result = quantise(folder, saved_png(folder, "flat.png", CodeImage({5, 3}, 3, code)), "0.5");
    const bool at_threshold = result["pictures"].items()[0]["visibility"].number() > 0.2;
    EXPECT_TRUE(at_threshold || contains(result["warnings"].dump(), "no steps bring this picture to threshold"))
        << code;
  }
}

TEST(Quantise, IsADegradationWhoseMultipleCanBeTracked) {
  const Folder folder;
  saved_png(folder, "picture.png", ramp_and_texture());
  folder.put("keen.json", R"({"type": "standard", "gain": 2})");
  const Plan plan = plan_for(R"({"stimulus": {"type": "media", "reference": "picture.png"}, "task": {"type": "2ifc"},
      "conditions": [{"name": "standard"}, {"name": "keen", "step_model": "keen.json"}],
      "procedure": {"track": "step_multiple", "min_level": 0.1, "max_level": 6, "start": 4}})",
                             nominal_profile({800, 600}), folder / "protocol.json");
  const Predictions found = predict_with(json(R"({"type": "standard"})"), "", plan);
  EXPECT_NEAR(20 * std::log10(found.conditions[0].threshold.level), 0, 2);
  EXPECT_GT(found.conditions[1].threshold.level, 1.4 * found.conditions[0].threshold.level);
  EXPECT_EQ(plan.inputs().size(), 2);
  EXPECT_THAT(plan.context().warnings(), testing::Contains(HasSubstr("unfitted")));
}

}  // namespace
}  // namespace limen::test
