#include "statistics/pooled.h"

namespace limen {
namespace {

Interval log_size(const Interval& interval) {
  return interval.mapped([&](double value) { return std::log(interval.value < 0 ? -value : value); });
}

}  // namespace

EstimateGrid first_observers(EstimateGrid grid, int observers) {
  for (std::vector<Interval>& by_observer : grid) by_observer.resize(observers);
  return grid;
}

Pooled Pooled::mean_of(std::vector<Interval> by_observer) {
  std::vector<Interval> found;
  std::vector<double> values;
  for (const Interval& interval : by_observer) {
    if (!present(interval.value)) continue;
    found.push_back(interval);
    values.push_back(interval.value);
  }
  if (found.empty()) return {.by_observer = std::move(by_observer)};
  const Interval within = weighted_sum(found, std::vector(found.size(), 1.0 / count_of(found)));
  return {.by_observer = std::move(by_observer),
          .overall = standard_deviation(values) > 1e-12 ? mean_interval(values) : within,
          .within = within,
          .observers = count_of(found)};
}

Pooled Pooled::geometric_mean_of(const std::vector<Interval>& by_observer) {
  std::vector<Interval> logs;
  double sign = 1;
  for (const Interval& interval : by_observer) {
    logs.push_back(log_size(interval));
    if (interval.value < 0) sign = -1;
  }
  const Pooled pooled = mean_of(std::move(logs));
  const auto value = [&](double log) { return sign * std::exp(log); };
  return {.by_observer = by_observer,
          .overall = pooled.overall.mapped(value),
          .within = pooled.within.mapped(value),
          .observers = pooled.observers};
}

Interval ratio_of(const Interval& numerator, const Interval& denominator) {
  return weighted_sum({log_size(numerator), log_size(denominator)}, {1, -1}).mapped([](double log) {
    return std::exp(log);
  });
}

Pooled pooled_ratio(const std::vector<Interval>& numerators, const std::vector<Interval>& denominators) {
  std::vector<Interval> ratios(numerators.size());
  for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i] = ratio_of(numerators[i], denominators[i]);
  return Pooled::geometric_mean_of(ratios);
}

Pooled pooled_difference(const std::vector<Interval>& first, const std::vector<Interval>& second) {
  std::vector<Interval> differences(first.size());
  for (std::size_t i = 0; i < differences.size(); ++i) differences[i] = weighted_sum({first[i], second[i]}, {1, -1});
  return Pooled::mean_of(std::move(differences));
}

}  // namespace limen
