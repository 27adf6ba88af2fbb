#pragma once

#include "analysis/study/analysis_kind.h"

// For estimates of a level that may be set against a standard: matches and settings. They are averaged on the
// procedure's scale, and compared by ratios on a logarithmic scale and by differences on a linear one.

namespace limen {

Pooled pooled_on_scale(const std::vector<Interval>& by_observer, bool logarithmic);

/// Adds a condition's standard, and the estimate's ratio to it and difference from it. Only the one of those two that
/// suits the scale has a value.
void add_standard_columns(const Design& design, int condition, const Interval& estimate, bool logarithmic,
                          ResultRow row);

inline constexpr std::string_view kStandardCaption =
    "On a logarithmic scale, ratio is the estimate divided by the standard; on a linear one, difference is the "
    "estimate minus "
    "the standard.";

/// The means against the main factors, and by condition. `name` is the stem of their files, and `noun` starts their
/// titles.
std::vector<Figure> standard_figures(const Design& design, const std::vector<Pooled>& means, const std::string& name,
                                     const std::string& noun);

/// Each condition against its standard, if it has one, and against its baseline.
PowerTerms terms_with_standards(const Design& design, std::string noun);
std::vector<PanelEstimates> estimates_with_standards(const Study& study, const EstimateGrid& estimates,
                                                     const std::vector<int>& panels, const PowerTerms& terms);

}  // namespace limen
