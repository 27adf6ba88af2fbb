#include "vision/cortex.h"

#include <complex>

#include "core/random.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

TEST(Cortex, TheSeventeenBandsAndTheResidueSumToOne) {
  ASSERT_EQ(cortex_bands().size(), 17);
  for (int fx = -200; fx <= 200; ++fx) {
    for (int fy = -200; fy <= 200; fy += 3) {
      double sum = cortex_residue(std::hypot(fx, fy) / 5);
      for (const CortexBand& band : cortex_bands()) sum += band.gain(fx / 5.0, fy / 5.0);
      ASSERT_NEAR(sum, 1, 1e-6) << fx << " " << fy;
    }
  }
}

TEST(Cortex, EdgesAndSectorsAreWhereTheySay) {
  EXPECT_NEAR(CortexBand::named("III,1").gain(5.7, 0), 0.5, 1e-12);
  EXPECT_NEAR(CortexBand::named("III,1").gain(14.1, 0), 0.5, 1e-12);
  EXPECT_NEAR(CortexBand::named("III,2").gain(8.5 * std::cos(radians(30)), 8.5 * std::sin(radians(30))), 1, 1e-12);
  EXPECT_NEAR(CortexBand::named("II,3").gain(0, 3), 1, 1e-12);
  EXPECT_NEAR(2 * CortexBand::named("III,1").highest_cpd(), 37.6, 1e-9);
}

TEST(Cortex, TheFastFilterMatchesAPlainFourierSum) {
  const Size size{18, 15};
  Random random(1, "picture");
  const Image picture = make_image(size, [&](int, int) { return random.uniform(); });
  const CortexBand band = CortexBand::named("III,2");
  const Image fast = PictureSpectrum(picture).filtered(band.filter(size, {100, 60, 60}));
  Image slow(size);
  for (int kx = -8; kx <= 8; ++kx) {
    for (int ky = -7; ky <= 7; ++ky) {
      const auto wave = [&](int x, int y) {
        return std::polar(1.0, 2 * kPi * (kx * x / 18.0 - ky * y / 15.0));
      };  // Rows run downward.
      std::complex<double> amount;
      for (int i = 0; i < 18 * 15; ++i)
        amount += std::conj(wave(i % 18, i / 18)) * static_cast<double>(picture.samples()[i]);
      amount *= band.gain(60 * kx / 18.0, 60 * ky / 15.0) / (18 * 15);
      for (int i = 0; i < 18 * 15; ++i) slow.samples()[i] += static_cast<float>((amount * wave(i % 18, i / 18)).real());
    }
  }
  ASSERT_GT(root_mean_square(slow), 0.02);
  for (int i = 0; i < 18 * 15; ++i) EXPECT_NEAR(fast.samples()[i], slow.samples()[i], 1e-6);
}

}  // namespace
}  // namespace limen::test
