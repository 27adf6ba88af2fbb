#pragma once

#include "analysis/study/conditions.h"
#include "reports/figure.h"
#include "statistics/pooled.h"

namespace limen {

/// An estimate, to be placed in a figure by its condition's keys.
struct ConditionPoint {
  int condition;
  Interval y;
};

/// Adds a place for one condition: each observer in grey, and the mean with its interval.
void add_category(Panel& panel, const ConditionLabel& condition, const Pooled& pooled);

/// `figure`, whose one panel has its y axis, with the points against `x`: a curve for each combination of the other
/// factors that tell them apart. Factors that only go along with `x` are named in the caption.
Figure plotted_against(Figure figure, const std::vector<Factor>& factors, const Factor& x,
                       const std::vector<ConditionPoint>& points);

/// Calls plotted_against() for each of the main numeric factors, and adds its key to the figure's name and title.
std::vector<Figure> plotted_against_each(const Figure& figure, const std::vector<Factor>& factors,
                                         const std::vector<ConditionPoint>& points);

/// Makes x logarithmic if its values span a factor of `least_ratio` and none is negative. Points at 0 then stand apart,
/// at the left.
void prefer_logarithmic_x(Panel& panel, double least_ratio);

}  // namespace limen
