#include "procedures/joint/curve_layout.h"

#include <algorithm>
#include <map>

#include "core/json.h"
#include "core/name_index.h"
#include "core/numbers.h"
#include "core/text.h"

namespace limen {
namespace {

std::vector<std::string> varying_keys(const std::vector<Json>& conditions) {
  NameIndex keys;
  for (const Json& condition : conditions) {
    for (const std::string& key : condition.keys()) {
      if (!(condition[key] == conditions.front()[key])) keys.add(key);
    }
  }
  return keys.names();
}

/// A masker of no contrast is the same whatever its other keys, so it takes those of the first one that is there.
std::vector<Json> with_absent_maskers_alike(std::vector<Json> conditions, const std::vector<std::string>& keys) {
  for (const std::string& contrast : keys) {
    if (!contrast.ends_with(".contrast")) continue;
    const std::string group = contrast.substr(0, contrast.rfind('.') + 1);
    const Json present =
        *std::find_if(conditions.begin(), conditions.end(), [&](const Json& c) { return !(c[contrast] == 0); });
    for (Json& condition : conditions) {
      if (!(condition[contrast] == 0)) continue;
      for (const std::string& key : present.keys()) {
        if (key.starts_with(group) && !contains(keys, key)) condition.set(key, present[key]);
      }
    }
  }
  return conditions;
}

}  // namespace

CurveLayout::CurveLayout(const std::vector<Json>& conditions, std::vector<std::string> keys, const Place& place)
    : keys_(std::move(keys)), points_(conditions.size()) {
  if (keys_.empty() || keys_.size() > 2 || (keys_.size() == 2 && keys_[0] == keys_[1]))
    refuse_at(place, "name one key, or two different ones.");
  for (int key = 0; key < count_of(keys_); ++key) add_axis(conditions, key, place);
  find_curves(with_absent_maskers_alike(conditions, keys_));
}

void CurveLayout::add_axis(const std::vector<Json>& conditions, int key, const Place& place) {
  const std::string& name = keys_[key];
  if (const std::vector<std::string> varying = varying_keys(conditions); !contains(varying, name))
    refuse_at(place, "the conditions do not differ in \"{}\".{}", name, suggestion(name, varying));
  double least = kInfinity;
  double least_positive = kInfinity;
  double most = -kInfinity;
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    if (!conditions[i][name].is_number()) {
      refuse_at(place, "a curve needs a number for {} in every condition, and condition {} has {}.", name, i + 1,
                conditions[i][name].brief());
    }
    const double value = points_[i].values[key] = conditions[i][name].number();
    least = std::min(least, value);
    most = std::max(most, value);
    if (value > 0) least_positive = std::min(least_positive, value);
  }
  Axis& axis = axes_[key];
  if (least >= 0 && most >= 8 * least_positive * (1 - 1e-9)) axis.zero_at = least_positive / 3;
  axis = {axis.zero_at, coordinate(key, least), coordinate(key, most)};
}

void CurveLayout::find_curves(const std::vector<Json>& conditions) {
  std::vector<std::string> splitting = varying_keys(conditions);
  std::erase_if(splitting, [&](const std::string& key) {
    std::map<std::array<double, 2>, Json> by_point;
    for (std::size_t i = 0; i < conditions.size(); ++i) {
      const Json& value = conditions[i][key];
      if (!value.is_number() || !(by_point.emplace(points_[i].values, value).first->second == value)) return false;
    }
    return true;
  });
  NameIndex curves;
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    std::string identity;
    std::vector<std::string> parts;
    for (const std::string& key : splitting) {
      identity += conditions[i][key].dump() + "\n";
      parts.push_back(key + " " + readable(conditions[i][key]));
    }
    points_[i].curve = curves.add(identity);
    if (points_[i].curve == count_of(curve_names_)) curve_names_.push_back(join(parts, ", "));
  }
}

std::vector<int> CurveLayout::conditions_on(int curve) const {
  std::vector<int> conditions;
  for (int i = 0; i < count_of(points_); ++i) {
    if (points_[i].curve == curve) conditions.push_back(i);
  }
  return conditions;
}

std::vector<double> CurveLayout::values_on(int curve) const {
  std::vector<double> values;
  for (const int condition : conditions_on(curve)) values.push_back(points_[condition].values[0]);
  return values;
}

double CurveLayout::coordinate(int key, double value) const {
  const Axis& axis = axes_[key];
  return ((is_logarithmic(key) ? std::log(std::max(value, axis.zero_at)) : value) - axis.low) / (axis.high - axis.low);
}

Json condition_keys(const Json& stimulus, const Json& task, const std::string& tracked) {
  return flattened(stimulus).merge(flattened(task, "task.")).erase(tracked);
}

}  // namespace limen
