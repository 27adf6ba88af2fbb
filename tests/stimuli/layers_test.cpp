#include <complex>

#include "core/formats/image_files.h"
#include "stimuli/gamut.h"
#include "tests/stimuli/rendering.h"

namespace limen::test {
namespace {

std::string layered(const std::string& layers, const std::string& keys = R"("window": "none",)") {
  return R"({"type": "layers", )" + keys + R"( "layers": {)" + layers + "}}";
}

/// The luminance contrast of one layer with no window, over its `contrast` of 0.1.
Image pattern_of(const std::string& keys, const StimulusContext& context, double time_s = 0) {
  const WrittenStimulus stimulus(layered(R"("it": {"contrast": 0.1, )" + keys + "}"));
  Image pattern = contrast_along(Axis::kA, stimulus.render(context).side(true).light_at(time_s, context), context);
  for (float& sample : pattern.samples()) sample *= 10;
  return pattern;
}

/// A layer at (0.2, -0.15), turned by 25 degrees.
constexpr const char* kPlaced = R"("x_deg": 0.2, "y_deg": -0.15, "orientation_deg": 25, )";
double across_of(double x, double y) { return (x - 0.2) * std::cos(radians(25)) + (y + 0.15) * std::sin(radians(25)); }
double along_of(double x, double y) { return (y + 0.15) * std::cos(radians(25)) - (x - 0.2) * std::sin(radians(25)); }
double gaussian_of(double distance, double sigma) { return std::exp(-square(distance / sigma) / 2); }

TEST(Layers, SmoothKindsFollowTheirFormulasOnPixelsThatAreNotSquare) {
  const StimulusContext context = context_at(40, 32);
  const auto error = [&](const std::string& keys, const std::function<double(double, double)>& expected) {
    return largest_error(pattern_of(keys, context, 0.07), context, expected);
  };
  const std::string placed = kPlaced;
  EXPECT_LT(
      error(placed + R"("type": "grating", "frequency_cpd": 3.3, "phase_deg": 70, "drift_hz": 2, "flicker_hz": 5)",
            [](double x, double y) {
              return std::cos(2 * kPi * (3.3 * across_of(x, y) - 2 * 0.07) + radians(70)) * std::cos(2 * kPi * 0.35);
            }),
      1e-5);
  EXPECT_LT(
      error(placed + R"("type": "gabor", "frequency_cpd": 5, "sigma_deg": 0.2, "sigma_along_deg": 0.4, "drift_hz": -3)",
            [](double x, double y) {
              return std::cos(2 * kPi * (5 * across_of(x, y) + 3 * 0.07)) * gaussian_of(across_of(x, y), 0.2) *
                     gaussian_of(along_of(x, y), 0.4);
            }),
      1e-5);
  EXPECT_LT(error(placed + R"("type": "blob", "sigma_along_deg": 0.1, "flicker_hz": 4)",
                  [](double x, double y) {
                    return gaussian_of(across_of(x, y), 2.0 / 6) * gaussian_of(along_of(x, y), 0.1) *
                           std::cos(2 * kPi * 0.28);
                  }),
            1e-5);
  EXPECT_LT(error(R"("type": "bessel", "frequency_cpd": 3, "x_deg": -0.3, "sigma_deg": 0.6)",
                  [](double x, double y) {
                    const double r = std::hypot(x + 0.3, y);
                    return std::cyl_bessel_j(0.0, 2 * kPi * 3 * r) * gaussian_of(r, 0.6);
                  }),
            1e-5);
  EXPECT_LT(error(R"("type": "disc", "diameter_deg": 1.2, "edge_deg": 0.25, "y_deg": 0.3)",
                  [](double x, double y) {
                    return (1 + std::cos(kPi * std::clamp((std::hypot(x, y - 0.3) - 0.35) / 0.25, 0.0, 1.0))) / 2;
                  }),
            1e-5);
}

TEST(Layers, SharpKindsHaveTheMeanOverEachPixelOrTheValueAtItsCentre) {
  const StimulusContext context = context_at(15, 12);
  const std::string placed = kPlaced;
  struct Shape {
    std::string keys;
    std::function<double(double, double)> value;
  };
  for (const Shape& shape : std::vector<Shape>{
           {placed + R"("type": "edge")", [](double x, double y) { return across_of(x, y) > 0 ? 1 : -1; }},
           {placed + R"("type": "line", "width_deg": 0.11)",
            [](double x, double y) { return std::abs(across_of(x, y)) < 0.055; }},
           {placed + R"("type": "line", "width_deg": 0.3, "length_deg": 0.9)",
            [](double x, double y) { return std::abs(across_of(x, y)) < 0.15 && std::abs(along_of(x, y)) < 0.45; }},
           {R"("type": "disc", "diameter_deg": 0.9, "x_deg": 0.13)",
            [](double x, double y) { return std::hypot(x - 0.13, y) < 0.45; }},
           {placed + R"("type": "checkerboard", "check_deg": 0.4)", [](double x, double y) {
              return std::sin(kPi * across_of(x, y) / 0.4) * std::sin(kPi * along_of(x, y) / 0.4) > 0 ? 1 : -1;
            }}}) {
    const auto pixel_mean = [&](double x, double y) {
      constexpr int kSide = 32;
      double sum = 0;
      for (int i = 0; i < kSide; ++i) {
        for (int j = 0; j < kSide; ++j)
          sum += shape.value(x + ((i + 0.5) / kSide - 0.5) / 15, y + ((j + 0.5) / kSide - 0.5) / 12);
      }
      return sum / (kSide * kSide);
    };
    EXPECT_LT(largest_error(pattern_of(shape.keys, context), context, pixel_mean), 0.015) << shape.keys;
    EXPECT_LT(largest_error(pattern_of(shape.keys + R"(, "antialias": false)", context), context, shape.value), 1e-5)
        << shape.keys;
  }
}

TEST(Layers, AThinLineAndASmallDiscHaveTheLightOfTheirAreas) {
  const StimulusContext context = context_at(20, 20);
  EXPECT_NEAR(4 * mean_of(pattern_of(R"("type": "line", "width_deg": 0.01, "x_deg": 0.002)", context)), 2 * 0.01, 1e-5);
  EXPECT_NEAR(4 * mean_of(pattern_of(R"("type": "disc", "diameter_deg": 0.2, "x_deg": 0.01)", context)), kPi * 0.01,
              2e-4);
}

TEST(Layers, TheReferenceLacksTheTestsLayersAndBothHaveTheWindow) {
  const StimulusContext context = context_at(30, 30);
  const StimulusPair pair = WrittenStimulus(layered(R"(
      "target": {"type": "grating", "in": "test", "contrast": -0.2, "frequency_cpd": 0, "axis": "cr2"},
      "mask": {"type": "grating", "contrast": 0.3, "frequency_cpd": 1})",
                                                    R"("size_deg": 3, "edge_deg": 1, "test_contrast": 0.5,)"))
                                .render(context);
  const auto window = [](double x, double y) {
    return (1 + std::cos(kPi * std::clamp(std::hypot(x, y) - 0.5, 0.0, 1.0))) / 2;
  };
  for (const bool is_test : {false, true}) {
    const Image& light = *pair.side(is_test).steady;
    EXPECT_LT(largest_error(contrast_along(Axis::kA, light, context), context,
                            [&](double x, double y) { return 0.3 * window(x, y) * std::cos(2 * kPi * x); }),
              1e-6);
    EXPECT_LT(largest_error(contrast_along(Axis::kCr2, light, context), context,
                            [&](double x, double y) { return is_test ? -0.1 * window(x, y) : 0; }),
              1e-6);
  }
}

TEST(Layers, EachConeHasItsContrastOnADisplayWhoseBlackIsNotZero) {
  DisplayProfile profile = nominal_profile({800, 600});
  profile.black_lms = {1.5, 0.6, 0.03};
  const StimulusContext context(profile, {100, 10, 10}, ColourAxes(profile, 25, {}), ".");
  const StimulusPair pair =
      WrittenStimulus(
          layered(R"("it": {"type": "disc", "in": "test", "contrast": 0.05, "cone_contrast": [1, -0.5, 4]})"))
          .render(context);
  const auto cones = [&](const Image& guns) {
    return profile.lms({guns.at(9, 9, 0), guns.at(9, 9, 1), guns.at(9, 9, 2)});
  };
  const Vector3 expected(0.05, -0.025, 0.2);
  for (int cone = 0; cone < 3; ++cone)
    EXPECT_NEAR(cones(*pair.test)[cone] / cones(*pair.reference)[cone] - 1, expected[cone], 1e-6);
}

/// A square image's power in bands of frequency, by a plain Fourier transform.
class PowerSpectrum {
 public:
  PowerSpectrum(const Image& image, double size_deg) {
    const int n = image.width();
    std::vector<std::complex<double>> turns(n);
    for (int i = 0; i < n; ++i) turns[i] = std::polar(1.0, -2 * kPi * i / n);
    for (int kx = 0; kx < n; ++kx) {
      std::vector<std::complex<double>> rows(n);
      for (int i = 0; i < n * n; ++i) rows[i / n] += turns[kx * (i % n) % n] * double{image.samples()[i]};
      for (int ky = 0; ky < n; ++ky) {
        std::complex<double> sum;
        for (int y = 0; y < n; ++y) sum += rows[y] * turns[ky * y % n];
        bins_.emplace_back(std::hypot(std::min(kx, n - kx), std::min(ky, n - ky)) / size_deg,
                           std::norm(sum) / std::pow(n, 4));
      }
    }
  }

  double between(double low_cpd, double high_cpd) const {
    double power = 0;
    for (const auto& [f_cpd, bin] : bins_) power += f_cpd >= low_cpd && f_cpd < high_cpd ? bin : 0;
    return power;
  }

 private:
  std::vector<std::pair<double, double>> bins_;
};

TEST(NoiseLayer, HasItsRmsItsLimitAndItsSpectrum) {
  const StimulusContext context = context_at(47.5, 47.5);  // An odd number of pixels.
  const auto noise = [&](const std::string& keys, double limit) {
    Image image = pattern_of(R"("type": "noise", )" + keys, context);
    EXPECT_NEAR(root_mean_square(image), 1, 1e-4) << keys;
    EXPECT_NEAR(mean_of(image), 0, 1e-4) << keys;
    for (const float sample : image.samples()) EXPECT_LE(std::abs(sample), limit + 1e-5) << keys;
    return image;
  };
  // An octave has four times the area of the one below, so its power is 2^(2 - 2 exponent) times as much.
  for (const double exponent : {0.0, 1.0, 1.5}) {
    const PowerSpectrum spectrum(noise(fmt::format(R"("exponent": {}, "seed": 7)", exponent), 3), 2);
    EXPECT_NEAR(std::log2(spectrum.between(11.5, 23) / spectrum.between(5.75, 11.5)), 2 - 2 * exponent, 0.2);
  }
  const PowerSpectrum band(noise(R"("low_cpd": 4.1, "high_cpd": 8.1)", 3), 2);
  EXPECT_GT(band.between(4.1, 8.1), 0.999);
  EXPECT_GT(std::min(band.between(4.1, 4.6), band.between(7.6, 8.1)), 0.03);
  noise(R"("limit_sd": 2, "exponent": 2)", 2);
  noise(R"("limit_sd": 2, "grain_px": 23)", 2);
  // 68.3% of a Gaussian is within one standard deviation.
  const Image white = noise(R"("limit_sd": 5)", 5);
  EXPECT_NEAR(mean_of(make_image(white.size(), [&](int x, int y) { return std::abs(white.at(x, y)) < 1; })), 0.683,
              0.015);

  const Image binary = pattern_of(R"("type": "noise", "distribution": "binary", "grain_px": 3)", context);
  EXPECT_NEAR(mean_of(binary), 0, 0.1);
  for (int i = 0; i < 95 * 95; ++i) {
    ASSERT_NEAR(std::abs(binary.samples()[i]), 1, 1e-5);
    ASSERT_EQ(binary.samples()[i], binary.at(i % 95 / 3 * 3, i / 95 / 3 * 3));
  }
}

TEST(NoiseLayer, IsFreshForEachTrialOrPatchAsAsked) {
  const StimulusContext context = context_at(10, 10);
  const auto shown = [&](const std::string& keys, std::uint64_t trial, std::uint64_t patch) {
    const WrittenStimulus stimulus(layered(R"("it": {"type": "noise", )" + keys + "}"));
    return hash_of(stimulus.kind->render(stimulus.kind->reseeded(stimulus.settings, trial, patch), context));
  };
  EXPECT_EQ(shown(R"("seed": 4)", 1, 2), shown(R"("seed": 4)", 3, 4));
  EXPECT_NE(shown(R"("seed": 4)", 1, 2), shown(R"("seed": 5)", 1, 2));
  EXPECT_EQ(shown(R"("refresh": "trial")", 1, 2), shown(R"("refresh": "trial")", 1, 3));
  EXPECT_NE(shown(R"("refresh": "trial")", 1, 2), shown(R"("refresh": "trial")", 4, 2));
  EXPECT_NE(shown(R"("refresh": "patch")", 1, 2), shown(R"("refresh": "patch")", 1, 3));

  // Two layers are independent, so their powers add.
  const StimulusPair two =
      WrittenStimulus(layered(R"("a": {"type": "noise", "contrast": 0.1}, "b": {"type": "noise", "contrast": 0.1})"))
          .render(context);
  EXPECT_NEAR(root_mean_square(contrast_along(Axis::kA, *two.test, context)), 0.1 * std::sqrt(2), 0.01);
}

TEST(NoiseLayer, TheGamutCheckHoldsForEverySeed) {
  const StimulusContext context = context_at(4, 4);
  const auto stimulus = [](double contrast, const char* refresh) {
    return WrittenStimulus(layered(fmt::format(
        R"("target": {{"type": "grating", "frequency_cpd": 0, "in": "test", "flicker_hz": 1}},
           "noise": {{"type": "noise", "contrast": {}, "refresh": "{}"}})",
        contrast, refresh)));
  };
  const auto checked = [&](const WrittenStimulus& s) {
    return refusal([&] { require_in_gamut(*s.kind, s.settings, context, {"layers.target.contrast", 0.01, 0.4}, "c"); });
  };
  // These 64 values happen to fit, but with the target at -0.4 only 0.6 is left for three standard deviations.
  EXPECT_EQ(checked(stimulus(0.205, "never")), "no refusal");
  EXPECT_THAT(checked(stimulus(0.205, "trial")),
              AllOf(HasSubstr("layers.noise.contrast: 0.205 leaves"), HasSubstr("this stimulus is 0.199")));
  const auto seeds_out = [&](const WrittenStimulus& s) {
    int count = 0;
    for (int seed = 0; seed < 200; ++seed) {
      const Settings fresh = s.kind->reseeded(s.settings.with("layers.target.contrast", 0.4), 0, seed);
      count += static_cast<int>(gun_out_of_gamut(s.kind->render(fresh, context).side(true)).has_value());
    }
    return count;
  };
  EXPECT_EQ(checked(stimulus(0.199, "patch")), "no refusal");
  EXPECT_EQ(seeds_out(stimulus(0.199, "patch")), 0);
  EXPECT_GT(seeds_out(stimulus(0.205, "patch")), 0);
}

TEST(ArrayLayer, IsShownPixelForPixelInAPatchThatHoldsTheLargest) {
  const Folder folder;
  folder.put("small.npy", contents(source_path("tests/fixtures/arrays/float64.npy")));
  write_png(folder / "grey.png", CodeImage({7, 6}, 3, 128), 8);
  const StimulusContext context = context_at(10, 10, folder.path());
  const std::string small = R"("small": {"type": "array", "file": "small.npy", "contrast": 0.4, "y_deg": 0.1})";
  const Image shown = contrast_along(
      Axis::kA,
      *WrittenStimulus(
           layered(small + R"(, "absent": {"type": "array", "file": "grey.png", "contrast": 0, "encoding": "signed"})"))
           .render(context)
           .test,
      context);
  ASSERT_EQ(shown.size(), (Size{7, 6}));
  Image expected({7, 6});
  const std::array<float, 6> eighths{0, 1, -2, 3, -4, 5};
  for (int i = 0; i < 6; ++i) expected.at(2 + i % 3, 1 + i / 3) = 0.4F * eighths[i] / 8;
  for (int i = 0; i < 42; ++i) EXPECT_NEAR(shown.samples()[i], expected.samples()[i], 1e-6) << i;
  EXPECT_THAT(context.inputs(), ElementsAre("grey.png", "small.npy"));
  EXPECT_TRUE(context.notes().empty());

  EXPECT_EQ(WrittenStimulus(layered(small)).render(context).test->size(), (Size{3, 2}));
  EXPECT_THAT(context.notes(), ElementsAre(HasSubstr("small.npy: part of its 3x2 pixels is outside the patch")));
  EXPECT_EQ(WrittenStimulus(layered(small, R"("window": "none", "size_deg": 1.2,)")).render(context).test->size(),
            (Size{12, 12}));
}

TEST(ArrayLayer, APictureIsLuminanceOverItsMeanOrSignedCodes) {
  const Folder folder;
  CodeImage codes({2, 1}, 3, 64);
  std::fill_n(&codes.at(1, 0), 3, 255);
  write_png(folder / "two.png", codes, 8);
  const StimulusContext context = context_at(10, 10, folder.path());
  const auto darker = [&](const std::string& encoding) {
    return pattern_of(R"("type": "array", "file": "two.png", "encoding": )" + encoding, context).at(0, 0);
  };
  const double light = std::pow((64 / 255.0 + 0.055) / 1.055, 2.4);
  EXPECT_NEAR(darker(R"("linear")"), (64 - 255.0) / (64 + 255), 1e-5);
  EXPECT_NEAR(darker(R"("signed")"), -64 / 127.0, 1e-5);
  EXPECT_NEAR(darker("null"), (light - 1) / (light + 1), 1e-5);
  EXPECT_THAT(context.notes(), ElementsAre(HasSubstr("Set layers.it.encoding")));
}

TEST(Layers, LayersOfOneColourAndRhythmShareAnOscillation) {
  const StimulusContext context = context_at(10, 10);
  const auto nine = [&](int step_hz) {
    Strings layers;
    for (int i = 0; i < 9; ++i)
      layers.push_back(fmt::format(R"("{}": {{"type": "blob", "flicker_hz": {}}})", i, 4 + step_hz * i));
    return WrittenStimulus(layered(join(layers, ","))).render(context);
  };
  const StimulusPair together = nine(0);
  EXPECT_EQ(together.test_motion.oscillations.size(), 1);
  EXPECT_EQ(together.refresh_limits.at(8).refresh_hz, 8);
  EXPECT_EQ(together.refresh_limits.at(8).place.key, "stimulus.layers.8.flicker_hz");
  EXPECT_THAT(refusal([&] { nine(1); }),
              HasSubstr("stimulus.layers.8.flicker_hz: the layers can move in up to 8 ways"));
}

TEST(Layers, MistakesAreRefusedWithTheirPlaces) {
  const Folder folder;
  write_png(folder / "wide.png", CodeImage({801, 2}, 3, 9), 8);
  const StimulusContext context = context_at(20, 20, folder.path());
  for (const auto& [layers, expected] : std::vector<std::pair<std::string, std::string>>{
           {"", "there are no layers"},
           {R"("type": "gabor")",
            "stimulus.layers.type: expected an object in { }, found \"gabor\". Each layer has a name"},
           {R"("a": {"contrast": 1})", "stimulus.layers.a: the key \"type\" is missing"},
           {"\n\"a\": {\"type\": \"gabour\"}",
            "protocol.json:2: stimulus.layers.a.type: unknown type \"gabour\". Did you mean \"gabor\"?"},
           {R"("a": {"type": "gabor", "sigma": 1})",
            "stimulus.layers.a: unknown key \"sigma\". Did you mean \"sigma_deg\"?"},
           {R"("a": {"type": "disc", "drift_hz": 1})", "unknown key \"drift_hz\""},
           {R"("a.5": {"type": "disc"})", "cannot have a dot"},
           {R"("a<b>": {"type": "disc"})", "a layer's name is"},
           {R"("a-b": {"type": "disc"}, "A_b": {"type": "disc"})", "too much alike"},
           {R"("a": {"type": "disc", "in": "reference"})", "one of \"both\", \"test\""},
           {R"("a": {"type": "disc", "axis": "a", "cone_contrast": [1, 0, 0]})", "a.cone_contrast: give this or axis"},
           {R"("a": {"type": "disc", "cone_contrast": [1, 0]})", "expected three numbers"},
           {R"("a": {"type": "disc", "cone_contrast": [0, 0, 0]})", "no colour"},
           {R"("a": {"type": "disc", "edge_deg": 0.6})", "more than the layer's radius"},
           {R"("a": {"type": "blob", "edge_deg": 0.1})", "give diameter_deg too"},
           {R"("a": {"type": "gabor", "frequency_cpd": 10})",
            "a.frequency_cpd: 10 cy/deg is above this display's Nyquist"},
           {R"("a": {"type": "bessel", "frequency_cpd": 11})", "Nyquist"},
           {R"("a": {"type": "blob", "sigma_deg": 0.04})", "a.sigma_deg: a sigma of 0.04 degrees is 0.8 pixels"},
           {R"("a": {"type": "disc", "diameter_deg": 0.09})", "must be at least 2"},
           {R"("a": {"type": "checkerboard", "check_deg": 0.09})", "must be at least 2"},
           {R"("a": {"type": "line", "width_deg": 0.04, "antialias": false})", "must be at least 1"},
           {R"("a": {"type": "noise", "high_cpd": 12})", "a.high_cpd: 12 cy/deg is above"},
           {R"("a": {"type": "noise", "low_cpd": 4, "high_cpd": 2})", "must be above low_cpd"},
           {R"("a": {"type": "noise", "low_cpd": 0.1, "high_cpd": 0.4})", "this patch has no frequency"},
           {R"("a": {"type": "noise", "exponent": 1, "grain_px": 2})", "a.grain_px: this is for white noise"},
           {R"("a": {"type": "noise", "grain_px": 11})", "fewer than four squares"},
           {R"("a": {"type": "array"})", "the key \"layers.a.file\" is missing"},
           {R"("a": {"type": "array", "file": "gone.npy"})", "stimulus.layers.a.file: no such file"},
           {R"("a": {"type": "array", "file": "a.npy", "encoding": "srgb"})", "this is for pictures"},
           {R"("a": {"type": "array", "file": "wide.png"})", "does not fit on the screen"}}) {
    const std::string section = layered(layers);
    EXPECT_THAT(refusal([&] { WrittenStimulus(section).render(context); }), HasSubstr(expected));
  }
}

}  // namespace
}  // namespace limen::test
