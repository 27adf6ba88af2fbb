#pragma once

namespace limen {

/// The lowest and the highest level that may be shown, and which end is easier.
struct LevelLimits {
  double min_level;
  double max_level;
  bool higher_is_easier;
};

/// The line on which the thresholds of a study are estimated, averaged and compared. Where all levels have one sign it
/// is the natural logarithm of their size; otherwise it is the level itself, in fifths of the range, as the usual range
/// of contrasts is five natural-log units long. Either way it is turned so that higher is easier.
class ThresholdScale {
 public:
  /// `all` holds the levels of every condition.
  explicit ThresholdScale(const LevelLimits& all);

  /// The levels lie on both sides of 0, so thresholds have differences and no ratios.
  bool is_signed() const { return level_sign_ == 0; }
  bool has_negative_levels() const { return level_sign_ <= 0; }
  /// 1 where a larger level, or on a logarithmic line a larger size, is easier; otherwise -1.
  double direction() const { return direction_; }
  /// On a signed scale, the levels in one unit of position.
  double unit() const { return unit_; }

  double position(double level) const;
  double level(double position) const;
  /// The ratio, or on a signed scale the difference, of two levels that are this far apart.
  double contrast(double distance) const;

  struct Span {
    double bottom;
    double top;
  };
  /// A range that reaches 0 is taken to end at a thousandth of its other end.
  Span span_of(const LevelLimits& range) const;

 private:
  double level_sign_ = 0;
  double direction_ = 1;
  double unit_ = 1;
};

}  // namespace limen
