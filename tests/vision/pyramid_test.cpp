#include "core/random.h"
#include "tests/support/support.h"
#include "vision/band_pyramid.h"
#include "vision/sample_maths.h"

namespace limen::test {
namespace {

const RadialGain& unit_gain() {
  static const RadialGain gain([](double /*frequency_cpd*/) { return 1; }, false);
  return gain;
}

TEST(BandPyramid, BandsAddUpToThePicture) {
  // At these resolutions no frequency is finer than the last ring.
  for (const Geometry& geometry : {Geometry{0, 50, 50}, Geometry{0, 31, 43}, Geometry{0, 9, 9}}) {
    Random random(3, "picture");
    const Image picture = make_image({120, 90}, [&](int /*x*/, int /*y*/) { return 0.3 + random.normal(); });
    const BandPyramid pyramid(picture.size(), geometry);
    const PictureSpectrum spectrum(picture);
    Image error = pyramid.picture([&](int band) { return pyramid.band(spectrum, band, unit_gain()); });
    add_to(error, picture, -1);
    // Half of the three terms at the Nyquist limit itself is all that may be lost.
    EXPECT_LT(root_mean_square(error), 0.015) << geometry.across_ppd;
  }
}

TEST(BandPyramid, AGratingsPowerIsSharedAsTheCortexBandsShareItsAmplitude) {
  const BandPyramid pyramid({200, 160}, {0, 80, 64});
  for (const auto& [across, up] : {std::pair(3, 1), std::pair(13, -9), std::pair(0, 31), std::pair(-40, 22)}) {
    const auto wave = [across = across, up = up](double x, double y) {
      return 0.2 * std::cos(2 * kPi * (across * x / 200 - up * y / 160) + 0.4);
    };
    const PictureSpectrum spectrum(make_image(pyramid.canvas(), wave));
    for (int band = 0; band < kBandCount; ++band) {
      const double expected = square(0.2) / 2 * cortex_bands()[band].gain(across / 2.5, up / 2.5);
      const ComplexImage samples = pyramid.band(spectrum, band, unit_gain());
      EXPECT_NEAR(mean_of(squared_sizes(samples)), expected, 1e-6) << across << " in band " << band;
      EXPECT_NEAR(pyramid.power(spectrum, band), expected, 1e-6);
      // A sample stands at the centre of its cell.
      const double centre = wave(2.5 * 200 / samples.width() - 0.5, 1.5 * 160 / samples.height() - 0.5);
      EXPECT_NEAR(samples.at(2, 1).real(), centre / 0.2 * std::sqrt(band == 0 ? 2 * expected : expected), 1e-4);
    }
  }
}

TEST(Powers, AgreeWithTheStandardLibrary) {
  const Image bases = make_image({997, 1}, [](int x, int /*y*/) { return std::exp((x - 500) / 50.0); });
  for (const double exponent : {0.25, 0.93, 1.45, 2.9}) {
    Image powers = bases;
    raise_to(powers, exponent);
    for (int x = 0; x < bases.width(); ++x) ASSERT_NEAR(powers.at(x, 0) / std::pow(bases.at(x, 0), exponent), 1, 1e-5);
  }
  Image zero({1, 1});
  raise_to(zero, 1.45);
  EXPECT_LT(zero.at(0, 0), 1e-29);
}

}  // namespace
}  // namespace limen::test
