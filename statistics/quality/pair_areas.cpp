#include "statistics/quality/pair_areas.h"

#include <algorithm>

#include "statistics/statistics.h"

namespace limen {
namespace {

std::vector<float> placement_values(const std::vector<double>& cases, std::vector<double> others) {
  std::ranges::sort(others);
  std::vector<float> shares;
  shares.reserve(cases.size());
  for (const double value : cases) {
    const auto [first, end] = std::equal_range(others.begin(), others.end(), value);
    shares.push_back(static_cast<float>(static_cast<double>((first - others.begin()) + (end - others.begin())) / 2 /
                                        count_of(others)));
  }
  return shares;
}

double variance_of_mean_difference(const std::vector<float>& first, const std::vector<float>& second) {
  std::vector<double> differences(first.size());
  std::ranges::transform(first, second, differences.begin(), std::minus());
  return square(standard_deviation(differences)) / count_of(differences);
}

}  // namespace

RocArea::RocArea(const std::vector<double>& positives, const std::vector<double>& negatives) {
  if (positives.empty() || negatives.empty()) return;
  positive_placements_ = placement_values(positives, negatives);
  negative_placements_ = placement_values(negatives, positives);
  value_ = mean({positive_placements_.begin(), positive_placements_.end()});
}

double RocArea::p_value(const RocArea& other) const {
  if (!present(value_) || positive_placements_.size() != other.positive_placements_.size() ||
      negative_placements_.size() != other.negative_placements_.size())
    return kMissing;
  if (value_ == other.value_) return 1;
  const double variance = variance_of_mean_difference(positive_placements_, other.positive_placements_) +
                          variance_of_mean_difference(negative_placements_, other.negative_placements_);
  return variance > 0 ? two_sided_p(value_ - other.value_, variance) : kMissing;
}

PairAreas pair_areas(const std::vector<int>& outcomes, const std::vector<double>& differences) {
  std::vector<double> similar;
  std::vector<double> different;
  std::vector<double> better_first;
  std::vector<double> worse_first;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (!present(differences[i])) continue;
    (outcomes[i] == 0 ? similar : different).push_back(std::abs(differences[i]));
    if (outcomes[i] == 0) continue;
    better_first.push_back(outcomes[i] * differences[i]);
    worse_first.push_back(-better_first.back());
  }
  const auto right = std::ranges::count_if(better_first, [](double lead) { return lead > 0; });
  return {.different_similar = {different, similar},
          .better_worse = {better_first, worse_first},
          .c0 = static_cast<double>(right) / count_of(better_first),
          .threshold = quantile(similar, 0.95)};
}

}  // namespace limen
