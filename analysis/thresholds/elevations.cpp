#include "analysis/thresholds/elevations.h"

#include <algorithm>

#include "analysis/conditions.h"
#include "core/name_index.h"

namespace limen {
namespace {

constexpr std::string_view kContrastKey = ".contrast";

/// The maskers that are in one condition and not in another.
std::vector<std::string> added_maskers(const std::vector<Factor>& factors, int condition, int baseline) {
  std::vector<std::string> maskers;
  for (const Factor& factor : factors) {
    if (factor.key.ends_with(kContrastKey) && !is_off(factor.values[condition]) && is_off(factor.values[baseline]))
      maskers.push_back(factor.key.substr(0, factor.key.size() - kContrastKey.size()));
  }
  return maskers;
}

/// The condition that is `both` without one masker, or -1. Procedures may differ, to suit each condition.
int without_masker(const std::vector<Factor>& factors, int both, const std::string& masker) {
  const std::string prefix = masker + ".";
  const std::string contrast = masker + std::string(kContrastKey);
  for (int i = 0; i < count_of(factors.front().values); ++i) {
    const auto fits = [&](const Factor& factor) {
      if (factor.key == contrast) return is_off(factor.values[i]);
      return factor.key.starts_with(prefix) || factor.key.starts_with("procedure.") ||
             factor.values[i] == factor.values[both];
    };
    if (std::all_of(factors.begin(), factors.end(), fits)) return i;
  }
  return -1;
}

}  // namespace

Pooled pooled_threshold(const std::vector<Interval>& by_observer) {
  Pooled pooled = Pooled::geometric_mean_of(by_observer);
  pooled.overall = {pooled.overall.value, std::fmin(pooled.overall.low, pooled.within.low),
                    std::fmax(pooled.overall.high, pooled.within.high)};
  return pooled;
}

std::vector<Elevation> estimate_elevations(const Design& design, const EstimateGrid& thresholds) {
  NameIndex names;
  for (const ConditionRecord& condition : design.conditions) names.add(condition.name);
  std::vector<Elevation> elevations;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const int baseline = names.find(design.conditions[condition].baseline);
    if (baseline >= 0)
      elevations.push_back({condition, baseline, pooled_ratio(thresholds[condition], thresholds[baseline])});
  }
  return elevations;
}

std::vector<Additivity> estimate_additivity(const Design& design, const EstimateGrid& thresholds) {
  const std::vector<Factor> factors = factors_of(design);
  std::vector<Additivity> found;
  for (int both = 0; both < count_of(design.conditions); ++both) {
    const int baseline = design.find_condition(design.conditions[both].baseline);
    if (baseline < 0) continue;
    const std::vector<std::string> maskers = added_maskers(factors, both, baseline);
    if (maskers.size() != 2) continue;
    const std::array parts{both, without_masker(factors, both, maskers[1]), without_masker(factors, both, maskers[0]),
                           baseline};
    if (*std::min_element(parts.begin(), parts.end()) < 0) continue;
    std::array<std::vector<Interval>, 3> by_observer;
    for (std::size_t observer = 0; observer < thresholds[both].size(); ++observer) {
      std::vector<Interval> own;
      own.reserve(parts.size());
      for (const int part : parts) own.push_back(thresholds[part][observer]);
      // Each is a weighted sum of the first three thresholds over the baseline's, plus a constant. The baseline's
      // error is common to the terms, so it enters once, by its derivative.
      const auto combined = [&](double with_both, double with_each, double constant) {
        const double base = own[3].value;
        const double sum = (with_both * own[0].value + with_each * (own[1].value + own[2].value)) / base;
        return weighted_sum(own, {with_both / base, with_each / base, with_each / base, -sum / base})
            .mapped([&](double v) { return v + sum + constant; });
      };
      by_observer[0].push_back(combined(1, 0, 0));
      by_observer[1].push_back(combined(0, 1, -1));
      by_observer[2].push_back(combined(1, -1, 1));
    }
    found.push_back({both,
                     {maskers[0], maskers[1]},
                     {parts[1], parts[2]},
                     Pooled::mean_of(by_observer[0]),
                     Pooled::mean_of(by_observer[1]),
                     Pooled::mean_of(by_observer[2])});
  }
  return found;
}

}  // namespace limen
