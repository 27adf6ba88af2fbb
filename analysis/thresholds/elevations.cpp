#include "analysis/thresholds/elevations.h"

#include <algorithm>
#include <array>

namespace limen {
namespace {

Interval log_size(const Interval& interval) {
  return interval.mapped([&](double value) { return std::log(interval.value < 0 ? -value : value); });
}

/// The stimulus without one masker: that masker's keys are taken out.
Json without_masker(const Json& stimulus, std::string_view prefix) {
  Json rest = Json::object();
  for (std::size_t i = 0; i < stimulus.size() && stimulus.is_object(); ++i) {
    if (!stimulus.keys()[i].starts_with(prefix)) rest.append(stimulus.keys()[i], stimulus.items()[i]);
  }
  return rest;
}

bool has_masker(const Json& stimulus, const std::string& prefix) {
  const Json& contrast = stimulus[prefix + "contrast"];
  return contrast.is_number() && contrast.number() != 0;
}

}  // namespace

Pooled Pooled::mean_of(std::vector<Interval> by_observer) {
  std::vector<Interval> found;
  std::vector<double> values;
  for (const Interval& interval : by_observer) {
    if (!present(interval.value)) continue;
    found.push_back(interval);
    values.push_back(interval.value);
  }
  if (found.empty()) return {std::move(by_observer)};
  const Interval within = weighted_sum(found, std::vector(found.size(), 1.0 / count_of(found)));
  return {std::move(by_observer), standard_deviation(values) > 1e-12 ? mean_interval(values) : within, within,
          count_of(found)};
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
  return {by_observer, pooled.overall.mapped(value), pooled.within.mapped(value), pooled.observers};
}

Interval ratio_of(const Interval& numerator, const Interval& denominator) {
  return weighted_sum({log_size(numerator), log_size(denominator)}, {1, -1}).mapped([](double log) {
    return std::exp(log);
  });
}

Pooled pooled_threshold(const ThresholdResults& results, int condition) {
  std::vector<Interval> thresholds;
  for (const Cell& cell : results.cells[condition]) thresholds.push_back(cell.threshold);
  Pooled pooled = Pooled::geometric_mean_of(thresholds);
  pooled.overall = {pooled.overall.value, std::fmin(pooled.overall.low, pooled.within.low),
                    std::fmax(pooled.overall.high, pooled.within.high)};
  return pooled;
}

Pooled pooled_ratio(const ThresholdResults& results, int condition, int baseline) {
  std::vector<Interval> ratios(results.cells[condition].size());
  for (std::size_t i = 0; i < ratios.size(); ++i)
    ratios[i] = ratio_of(results.cells[condition][i].threshold, results.cells[baseline][i].threshold);
  return Pooled::geometric_mean_of(ratios);
}

std::vector<Elevation> estimate_elevations(const Design& design, const ThresholdResults& results) {
  NameIndex names;
  for (const ConditionRecord& condition : design.conditions) names.add(condition.name);
  std::vector<Elevation> elevations;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const int baseline = names.find(design.conditions[condition].baseline);
    if (baseline >= 0) elevations.push_back({condition, baseline, pooled_ratio(results, condition, baseline)});
  }
  return elevations;
}

std::vector<Additivity> estimate_additivity(const Design& design, const ThresholdResults& results) {
  const auto alone = [&](const Json& both, const std::string& removed) {
    const Json wanted = without_masker(both, removed);
    for (int i = 0; i < count_of(design.conditions); ++i) {
      const Json& stimulus = design.conditions[i].stimulus;
      if (!has_masker(stimulus, removed) && without_masker(stimulus, removed) == wanted) return i;
    }
    return -1;
  };
  std::vector<Additivity> found;
  for (int both = 0; both < count_of(design.conditions); ++both) {
    const ConditionRecord& condition = design.conditions[both];
    if (!has_masker(condition.stimulus, "cr1.") || !has_masker(condition.stimulus, "cr2.")) continue;
    const std::array parts{both, alone(condition.stimulus, "cr2."), alone(condition.stimulus, "cr1."),
                           design.find_condition(condition.baseline)};
    if (*std::min_element(parts.begin(), parts.end()) < 0) continue;
    std::array<std::vector<Interval>, 3> by_observer;
    for (int observer = 0; observer < results.observers.size(); ++observer) {
      std::vector<Interval> thresholds;
      thresholds.reserve(parts.size());
      for (const int part : parts) thresholds.push_back(results.cells[part][observer].threshold);
      // Each is a weighted sum of the first three thresholds over the baseline's, plus a constant. The baseline's
      // error is common to the terms, so it enters once, by its derivative.
      const auto combined = [&](double with_both, double with_each, double constant) {
        const double base = thresholds[3].value;
        const double sum =
            (with_both * thresholds[0].value + with_each * (thresholds[1].value + thresholds[2].value)) / base;
        return weighted_sum(thresholds, {with_both / base, with_each / base, with_each / base, -sum / base})
            .mapped([&](double v) { return v + sum + constant; });
      };
      by_observer[0].push_back(combined(1, 0, 0));
      by_observer[1].push_back(combined(0, 1, -1));
      by_observer[2].push_back(combined(1, -1, 1));
    }
    found.push_back({both, parts[1], parts[2], Pooled::mean_of(by_observer[0]), Pooled::mean_of(by_observer[1]),
                     Pooled::mean_of(by_observer[2])});
  }
  return found;
}

}  // namespace limen
