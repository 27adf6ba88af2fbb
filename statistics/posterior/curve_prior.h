#pragma once

#include <vector>

#include "statistics/normal.h"

namespace limen {

/// A prior that ties one observer's thresholds to curves. Each call takes a site for each condition.
class CurvePrior {
 public:
  virtual ~CurvePrior() = default;
  /// For each condition, the distribution of its threshold given all the other conditions.
  virtual std::vector<Normal> cavities(const std::vector<Site>& sites) const = 0;
  virtual MultiNormal posterior(const std::vector<Site>& sites) const = 0;
};

}  // namespace limen
