#pragma once

#include "analysis/study/study.h"
#include "procedures/level_axis.h"
#include "reports/result_column.h"

namespace limen {

/// "step (contrast)".
std::string level_label(const Design& design);

/// What follows a level in a sentence: "cy/deg", and nothing for a contrast or a proportion.
std::string level_unit(const Design& design);

/// Declares a column that holds a level. Its unit is the tracked key's, or that key's name if it has no unit.
ResultColumn level_column(const Design& design, std::string_view key, std::string_view heading,
                          std::string_view definition);
/// Whether every condition's procedure steps on a logarithmic scale.
bool all_logarithmic(const Design& design);

/// For each condition, its procedure's range of levels, widened to hold every level that the same procedure showed.
std::vector<LevelRange> level_ranges(const Study& study);

/// The unit of a distance along a condition's axis: "log2 units", "dB", or on a linear scale the level's own.
std::string distance_unit(const Design& design, int condition, const LevelAxis& axis);

}  // namespace limen
