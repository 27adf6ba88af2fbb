#pragma once

#include <memory>

#include "journal/records.h"
#include "procedures/joint/curve_layout.h"
#include "procedures/level_axis.h"
#include "statistics/normal.h"
#include "statistics/posterior/curve_prior.h"
#include "statistics/posterior/threshold_scale.h"
#include "statistics/statistics.h"

namespace limen {

/// An observer's curves, as a report gives them.
struct DrawnCurves {
  /// The threshold's position at each point that was asked for.
  std::vector<Normal> positions;

  struct Parameter {
    int curve;
    std::string name;
    Interval value;
  };
  std::vector<Parameter> parameters;
};

/// A prior over curves of threshold against a study's keys, which can also draw and describe them.
class Curves : public CurvePrior {
 public:
  explicit Curves(CurveLayout layout) : layout_(std::move(layout)) {}

  const CurveLayout& layout() const { return layout_; }

  virtual DrawnCurves drawn(const std::vector<Site>& sites, const std::vector<CurvePoint>& points) const = 0;
  /// A run leaves most conditions with too few trials to stand without the curve.
  virtual bool is_needed() const = 0;
  /// Words that complete "An observer's thresholds were taken to follow ".
  virtual std::string description() const = 0;

 private:
  CurveLayout layout_;
};

/// The curves that the procedure's `smooth_over` and `form` ask for, or null if it asks for none. `range` holds every
/// condition's levels.
std::unique_ptr<Curves> curves_of(const Design& design, const LevelRange& range);

}  // namespace limen
