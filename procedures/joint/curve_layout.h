#pragma once

#include <array>

#include "core/error.h"
#include "core/json.h"

namespace limen {

/// A point on one of a study's curves.
struct CurvePoint {
  int curve = 0;
  /// The values of the keys of `smooth_over`; the second is 0 when there is one key.
  std::array<double, 2> values{};
};

/// The conditions as points on curves of threshold against one or two keys. Conditions that differ in another key lie
/// on different curves, unless that key is a number that only goes along with those.
class CurveLayout {
 public:
  /// `conditions` holds an object for each, with its stimulus's keys and its task's under "task.". Refuses keys that
  /// are not numbers, or do not vary.
  CurveLayout(const std::vector<Json>& conditions, std::vector<std::string> keys, const Place& place);

  const std::vector<std::string>& keys() const { return keys_; }
  /// By condition.
  const std::vector<CurvePoint>& points() const { return points_; }
  /// Such as "axis cr1". A study with one curve has one empty name.
  const std::vector<std::string>& curve_names() const { return curve_names_; }
  std::vector<int> conditions_on(int curve) const;
  /// Their values of the first key.
  std::vector<double> values_on(int curve) const;

  /// A key whose values are not negative, and span a factor of 8, is spaced by its logarithm.
  bool is_logarithmic(int key) const { return axes_[key].zero_at > 0; }
  /// From 0 at the key's least value to 1 at its greatest. Among logarithms, 0 stands at a third of the next value.
  double coordinate(int key, double value) const;

 private:
  struct Axis {
    double zero_at = 0;
    double low = 0;
    double high = 1;
  };

  void add_axis(const std::vector<Json>& conditions, int key, const Place& place);
  void find_curves(const std::vector<Json>& conditions);

  std::vector<std::string> keys_;
  std::array<Axis, 2> axes_;
  std::vector<CurvePoint> points_;
  std::vector<std::string> curve_names_;
};

/// A condition's keys, as CurveLayout takes them, without the tracked one.
Json condition_keys(const Json& stimulus, const Json& task, const std::string& tracked);

}  // namespace limen
