#pragma once

namespace limen {

/// The lowest and the highest level that may be shown, and which end is easier.
struct LevelLimits {
  double min_level;
  double max_level;
  bool higher_is_easier;
};

/// The scale on which the thresholds of a study are estimated, averaged and compared. If all levels have one sign, a
/// position is the natural logarithm of the level's magnitude. Otherwise it is the level itself, in fifths of the
/// range, because the usual range of contrasts is five natural-log units long. In both cases a higher position is
/// easier.
class ThresholdScale {
 public:
  /// `all` holds the levels of every condition.
  explicit ThresholdScale(const LevelLimits& all);

  /// Whether the levels lie on both sides of 0, so that thresholds have differences and no ratios.
  bool is_signed() const { return level_sign_ == 0; }
  bool has_negative_levels() const { return level_sign_ <= 0; }
  /// Returns 1 if a larger level (on a logarithmic scale, a larger magnitude) is easier, and otherwise -1.
  double direction() const { return direction_; }
  /// On a signed scale, the change in level for one unit of position.
  double unit() const { return unit_; }

  double position(double level) const;
  double level(double position) const;
  /// The ratio, or on a signed scale the difference, of two levels that are this far apart.
  double contrast(double distance) const;

  struct Span {
    double bottom;
    double top;
  };
  /// The positions of the ends of a range. On a logarithmic scale, a range that reaches 0 is taken to end at a
  /// thousandth of its other end.
  Span span_of(const LevelLimits& range) const;

 private:
  double level_sign_ = 0;
  double direction_ = 1;
  double unit_ = 1;
};

}  // namespace limen
