#include "procedures/rating_order.h"

#include <map>

#include "tests/support/support.h"

namespace limen::test {
namespace {

TEST(RatingOrder, PropertyNoSourceComesTwiceRunningWheneverThatCanBe) {
  for (int seed = 0; seed < 500; ++seed) {
    Random random(seed, "items");
    std::vector<RatingItem> items(2 + random.below(20));
    const int sources = 2 + random.below(4);
    for (RatingItem& item : items) item = {random.below(sources), 30};
    const RatingOrderRules rules{1 + random.below(3), random.below(6), 600};
    const std::vector<Trial> order = draw_rating_order(items, rules, random);
    std::vector<int> shown(items.size());
    std::map<int, double> sitting_s;
    for (std::size_t i = 0; i < order.size(); ++i) {
      shown[order[i].condition] += static_cast<int>(!order[i].dummy);
      EXPECT_LE(sitting_s[order[i].sitting] += 30, 600);
      if (static_cast<int>(i) < rules.dummies) {
        EXPECT_TRUE(order[i].dummy);
      }
      if (i > 0 && order[i].sitting == order[i - 1].sitting && sources_can_alternate(items, rules.repeats)) {
        EXPECT_NE(items[order[i].condition].source, items[order[i - 1].condition].source) << seed;
      }
    }
    EXPECT_THAT(shown, testing::Each(rules.repeats));
  }
}

TEST(RatingOrder, KnowsWhenSourcesCannotAlternate) {
  EXPECT_TRUE(sources_can_alternate({{0}, {0}, {1}}, 1));
  EXPECT_FALSE(sources_can_alternate({{0}, {0}, {1}}, 2));
}

}  // namespace
}  // namespace limen::test
