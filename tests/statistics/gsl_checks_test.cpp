#include <gmock/gmock.h>

#include "core/system/parallel.h"
#include "statistics/density.h"
#include "statistics/quality/mapping.h"

namespace limen::test {
namespace {

auto fails_saying(const std::string& text) {
  return testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(text));
}

TEST(GslChecks, AMatrixThatIsNotPositiveDefiniteIsAnError) {
  std::vector<double> matrix{1, 2, 2, 1};
  EXPECT_THAT([&] { solve_positive_definite(matrix, {1, 1}); }, fails_saying("must be positive definite failed (GSL:"));
  EXPECT_THAT([&] { invert_positive_definite(matrix, 2); }, fails_saying("must be positive definite failed (GSL:"));
}

TEST(GslChecks, AFailureOnAnotherThreadReachesTheCaller) {
  const auto at_poles = [](int i) { log_gamma(-i); };
  EXPECT_THAT([&] { parallel_for(8, at_poles, 4); }, fails_saying("gamma function failed"));
}

TEST(GslChecks, ARefusedAllocationIsAnError) {
  // Steffen's interpolation needs three nodes.
  const Quadrature two_nodes({}, -1, 1, 2);
  EXPECT_THAT([&] { return Density(two_nodes, {0.5, 0.5}); }, fails_saying("interpolating a posterior density failed"));
}

TEST(GslChecks, ACostThatIsNotFiniteIsAnError) {
  const auto fit = [] { mapping_kinds().back().fit({0, 0.2, 0.5, 0.7, 1}, {1, 2, kMissing, 4, 5}); };
  EXPECT_THAT(fit, fails_saying("fitting a mapping from a metric to the scores failed"));
}

TEST(GslChecks, ADistributionFailsOutsideItsDomainAndPassesOnMissingValues) {
  EXPECT_THAT([] { binomial_tail(1, 2, 1.5); }, fails_saying("computing a binomial tail failed"));
  EXPECT_TRUE(std::isnan(t_cdf(kMissing, 5)));
  EXPECT_TRUE(std::isnan(normal_quantile(1.5)));
}

}  // namespace
}  // namespace limen::test
