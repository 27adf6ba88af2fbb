#pragma once

#include <vector>

#include "core/random.h"

namespace limen {

/// A condition, as far as its place in the order goes.
struct RatingItem {
  int source = 0;
  double duration_s = 0;
};

struct Presentation {
  int index = 0;
  int condition = 0;
  int repeat = 0;
  int sitting = 0;
  /// Shown and voted on like any other, but not scored.
  bool dummy = false;
};

struct RatingOrderRules {
  int repeats = 1;
  int dummies = 0;
  double sitting_s = 1800;
};

/// False when one source has so many of the items that it must sometimes be shown twice running.
bool sources_can_alternate(const std::vector<RatingItem>& items, int repeats);

/// Every item `repeats` times in random order, with as few sources twice running as can be, cut into sittings of
/// about equal length that each open with dummies.
std::vector<Presentation> draw_rating_order(const std::vector<RatingItem>& items, const RatingOrderRules& rules,
                                            Random random);

}  // namespace limen
