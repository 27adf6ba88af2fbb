#include <numeric>

#include "core/image.h"
#include "core/random.h"
#include "core/system/parallel.h"
#include "statistics/sobol.h"
#include "statistics/statistics.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

TEST(Random, StreamsHaveTheRightMomentsAndAreIndependent) {
  Random first(7, "a");
  Random second(7, "b");
  std::vector<double> normals(50'000);
  std::vector<double> uniforms(normals.size());
  std::generate(normals.begin(), normals.end(), [&] { return first.normal(); });
  std::generate(uniforms.begin(), uniforms.end(), [&] { return second.uniform(); });
  EXPECT_NEAR(mean(normals), 0, 0.015);
  EXPECT_NEAR(standard_deviation(normals), 1, 0.015);
  EXPECT_NEAR(standard_deviation(uniforms), std::sqrt(1.0 / 12), 0.003);
  EXPECT_NEAR(std::inner_product(normals.begin(), normals.end(), uniforms.begin(), 0.0) / 50'000, 0, 0.008);
}

TEST(Statistics, IntervalsMatchTheTables) {
  EXPECT_NEAR(t95(5), 2.5706, 1e-4);
  EXPECT_NEAR(mean_interval({1, 2, 3}).high, 2 + 4.3027 / std::sqrt(3), 1e-4);
  EXPECT_NEAR(proportion_interval(8, 10).low, 0.4902, 1e-4);
  EXPECT_DOUBLE_EQ(weighted_sum({{10, 7, 13}, {4, 0, 8}}, {1, -1}).high, 11);
}

TEST(Statistics, ChiSquareTailsMatchTheTables) {
  EXPECT_NEAR(chi_square_tail(3.8415, 1), 0.05, 1e-5);
  EXPECT_NEAR(chi_square_tail(3.9403, 10), 0.95, 1e-5);
  EXPECT_EQ(chi_square_tail(0, 3), 1);
  EXPECT_EQ(chi_square_tail(1e5, 3), 0);
}

TEST(Statistics, SobolPointsStartAtTheCentre) {
  EXPECT_EQ(sobol_points(3, 2), (std::vector<std::vector<double>>{{0.5, 0.5}, {0.75, 0.25}, {0.25, 0.75}}));
  EXPECT_THROW(sobol_points(1, 41), std::runtime_error);
}

TEST(Image, ShrinkingAveragesAndGrowingInterpolates) {
  const Image ramp = make_image({4, 1}, [](int x, int) { return x; });
  EXPECT_FLOAT_EQ(resampled(ramp, {2, 1}).at(1, 0), 2.5F);
  EXPECT_FLOAT_EQ(resampled(ramp, {8, 1}).at(3, 0), 1.25F);
}

TEST(Parallel, ThrowsTheFailureOfTheLowestIndex) {
  EXPECT_EQ(refusal([] {
              parallel_for(
                  100,
                  [](int i) {
                    if (i >= 40) refuse("{}", i);
                  },
                  4);
            }),
            "40");
}

}  // namespace
}  // namespace limen::test
