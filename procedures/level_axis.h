#pragma once

#include <string>

#include "core/settings.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {

/// The line that a procedure steps along: the level on its scale, turned so that higher is always easier.
class LevelAxis {
 public:
  LevelAxis() = default;
  /// `scale` is "linear", "log2", "log10" or "db" (20 log10).
  LevelAxis(std::string_view scale, bool higher_is_easier);

  double position(double level) const;
  double level(double position) const;
  bool is_logarithmic() const { return units_per_log_ > 0; }
  bool higher_is_easier() const { return sign_ > 0; }

 private:
  /// Scale units in one natural-log unit; 0 for the linear scale.
  double units_per_log_ = 0;
  double sign_ = 1;
};

/// The levels that a procedure may show.
struct LevelRange {
  LevelAxis axis;
  double min_level = 0;
  double max_level = 1;

  /// `scale`, `min_level` and `max_level`.
  static Parameters parameters();
  static LevelRange from(const Settings& settings, bool higher_is_easier);

  LevelLimits limits() const { return {min_level, max_level, axis.higher_is_easier()}; }
  double easiest_level() const { return axis.higher_is_easier() ? max_level : min_level; }
  double hardest_level() const { return axis.higher_is_easier() ? min_level : max_level; }
  double top() const { return axis.position(easiest_level()); }
  double bottom() const { return axis.position(hardest_level()); }
  /// The level at a position: inside the range, and without the last digits' noise from the change of scale.
  double level(double position) const;
  /// From the hardest level to the easiest, evenly spaced on the scale.
  std::vector<double> evenly_spaced(int count) const;
  /// The members of `levels` that lie in the range.
  std::vector<double> inside(std::vector<double> levels) const;
  /// Refuses a level outside the range.
  void require_inside(double level, const Place& place) const;
};

/// The least range that holds them all, on the axis of the first.
LevelRange whole_range(const std::vector<LevelRange>& ranges);

}  // namespace limen
