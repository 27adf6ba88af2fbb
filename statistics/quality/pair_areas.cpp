#include "statistics/quality/pair_areas.h"

#include <algorithm>

#include "statistics/statistics.h"

namespace limen {
namespace {

std::vector<float> shares_below(const std::vector<double>& cases, std::vector<double> others) {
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
  of_positives_ = shares_below(positives, negatives);
  of_negatives_ = shares_below(negatives, positives);
  value_ = mean({of_positives_.begin(), of_positives_.end()});
}

double RocArea::p_value(const RocArea& other) const {
  if (!present(value_) || of_positives_.size() != other.of_positives_.size() ||
      of_negatives_.size() != other.of_negatives_.size())
    return kMissing;
  if (value_ == other.value_) return 1;
  const double variance = variance_of_mean_difference(of_positives_, other.of_positives_) +
                          variance_of_mean_difference(of_negatives_, other.of_negatives_);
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
  return {{different, similar},
          {better_first, worse_first},
          static_cast<double>(right) / count_of(better_first),
          quantile(similar, 0.95)};
}

}  // namespace limen
